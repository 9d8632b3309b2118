package dev.droidproof.host.boot;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.robolectric.internal.bytecode.Interceptor;
import org.robolectric.internal.bytecode.MethodRef;
import org.robolectric.internal.bytecode.MethodSignature;
import org.robolectric.util.Function;

/** Lets the framework read the machine's clocks instead of Robolectric's frozen one. */
public final class RealTime extends Interceptor {

  public RealTime() {
    super(new MethodRef(System.class, "nanoTime"), new MethodRef(System.class, "currentTimeMillis"));
  }

  @Override
  public Function<Object, Object> handle(MethodSignature signature) {
    return (type, target, args) ->
      "nanoTime".equals(signature.methodName) ? System.nanoTime() : System.currentTimeMillis();
  }

  @Override
  public MethodHandle getMethodHandle(String name, MethodType type)
    throws NoSuchMethodException, IllegalAccessException {
    return MethodHandles.lookup().findStatic(System.class, name, MethodType.methodType(long.class));
  }
}
