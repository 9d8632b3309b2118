package org.robolectric.internal.bytecode;

/** The same as {@link ShadowedObject}, for the framework's interfaces. */
public interface InstrumentedInterface {}
