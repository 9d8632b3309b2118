package org.robolectric.internal.bytecode;

/** Every class in Robolectric's framework jar names this. Empty, it lets that jar serve as an android.jar. */
public interface ShadowedObject {}
