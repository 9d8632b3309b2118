package dev.droidproof.host.boot;

import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import org.robolectric.internal.bytecode.RobolectricInternals;
import org.robolectric.internal.bytecode.ShadowedObject;

/**
 * Links each of the framework's methods, once and for good, to its shadow or its own body. Robolectric also prepares
 * each for a change of shadows and tidies its stack traces, for which the JVM generates thousands of classes at every
 * start. Here the shadows never change, and src/support/java-frames.ts tidies the traces that someone reads.
 */
public final class CallSites {

  private CallSites() {}

  public static CallSite bootstrapInit(Lookup caller, String name, MethodType type) {
    return new ConstantCallSite(RobolectricInternals.getShadowCreator(caller.lookupClass()).asType(type));
  }

  public static CallSite bootstrapStatic(Lookup caller, String name, MethodType type, MethodHandle body, int isNative)
    throws IllegalAccessException {
    MethodHandle shadow = RobolectricInternals.findShadowMethodHandle(
      caller.lookupClass(),
      name,
      type,
      true,
      isNative != 0
    );
    return new ConstantCallSite((shadow == null ? body : shadow).asType(type));
  }

  public static CallSite bootstrap(Lookup caller, String name, MethodType type, MethodHandle body, int isNative)
    throws ReflectiveOperationException {
    Class<?> owner = caller.lookupClass();
    MethodHandle shadow = RobolectricInternals.findShadowMethodHandle(owner, name, type, false, isNative != 0);
    return new ConstantCallSite((shadow == null ? body : receiving(owner, shadow)).asType(type));
  }

  /** A shadow's method is called on the shadow that the framework's object holds. */
  private static MethodHandle receiving(Class<?> owner, MethodHandle method) throws ReflectiveOperationException {
    Class<?> receiver = method.type().parameterType(0);
    if (receiver == owner) {
      return method;
    }
    MethodHandle shadowOf = MethodHandles.lookup().findVirtual(
      ShadowedObject.class,
      "$$robo$getData",
      MethodType.methodType(Object.class)
    );
    return MethodHandles.filterArguments(method, 0, shadowOf.asType(MethodType.methodType(receiver, owner)));
  }
}
