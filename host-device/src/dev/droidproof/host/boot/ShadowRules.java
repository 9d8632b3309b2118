package dev.droidproof.host.boot;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import org.robolectric.internal.bytecode.Interceptors;
import org.robolectric.internal.bytecode.ShadowMap;
import org.robolectric.internal.bytecode.ShadowWrangler;
import org.robolectric.sandbox.ShadowMatcher;

/** Stops Robolectric from hiding two kinds of failure: a native method that nobody implements, and a crashed looper. */
final class ShadowRules extends ShadowWrangler {

  private static final String INITIALIZER = "__staticInitializer__";

  ShadowRules(ShadowMap shadows, ShadowMatcher matcher, Interceptors interceptors) {
    super(shadows, matcher, interceptors, List.of());
  }

  /** Robolectric finds the initializer by reflection, which loads every class that the class's methods name. */
  @Override
  public void classInitializing(Class<?> type) {
    if (pickShadowMethod(type, INITIALIZER, new Class<?>[0]) != null) {
      super.classInitializing(type);
      return;
    }
    try {
      MethodHandles.privateLookupIn(type, MethodHandles.lookup())
        .findStatic(type, INITIALIZER, MethodType.methodType(void.class))
        .invokeExact();
    } catch (UnsatisfiedLinkError missing) {
      throw missing;
    } catch (Throwable e) {
      throw new IllegalStateException("Could not initialize " + type.getName(), e);
    }
  }

  /** Null runs the method's own code, which for a native one is Robolectric's answer of 0 or null. */
  @Override
  public MethodHandle findShadowMethodHandle(
    Class<?> owner,
    String name,
    MethodType type,
    boolean isStatic,
    boolean isNative
  ) throws IllegalAccessException {
    // Robolectric's loop parks its thread after an uncaught exception. AOSP's own lets that kill the process.
    if ("android.os.Looper".equals(owner.getName()) && "loop".equals(name)) {
      return null;
    }
    MethodHandle shadow = super.findShadowMethodHandle(owner, name, type, isStatic, isNative);
    if (shadow != null || !isNative || IdleNatives.contains(owner.getName(), name, type)) {
      return shadow;
    }
    MethodHandle thrower = MethodHandles.foldArguments(
      MethodHandles.throwException(type.returnType(), UnsatisfiedLinkError.class),
      newError("The host device does not implement " + owner.getName() + "." + name)
    );
    return MethodHandles.dropArguments(thrower, 0, type.parameterList());
  }

  /** Each call makes its own, for the sake of the stack trace. */
  private static MethodHandle newError(String message) throws IllegalAccessException {
    try {
      return MethodHandles.publicLookup()
        .findConstructor(UnsatisfiedLinkError.class, MethodType.methodType(void.class, String.class))
        .bindTo(message);
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(e);
    }
  }
}
