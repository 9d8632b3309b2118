package dev.droidproof.host.boot;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Set;
import org.robolectric.internal.bytecode.Interceptors;
import org.robolectric.internal.bytecode.ShadowMap;
import org.robolectric.internal.bytecode.ShadowWrangler;
import org.robolectric.sandbox.ShadowMatcher;

/** Robolectric answers a native method that has no shadow with 0 or null. Behind the checked APIs, it must throw. */
final class StrictNatives extends ShadowWrangler {

  private static final Set<String> CHECKED = Set.of(
    "android.graphics.SurfaceTexture",
    "android.graphics.TextureLayer",
    "android.media.MediaPlayer",
    "android.os.MemoryFile",
    "android.os.SharedMemory",
    "android.view.TextureView"
  );

  StrictNatives(ShadowMap shadows, ShadowMatcher matcher, Interceptors interceptors) {
    super(shadows, matcher, interceptors, List.of());
  }

  @Override
  public MethodHandle findShadowMethodHandle(
    Class<?> owner,
    String name,
    MethodType type,
    boolean isStatic,
    boolean isNative
  ) throws IllegalAccessException {
    MethodHandle shadow = super.findShadowMethodHandle(owner, name, type, isStatic, isNative);
    if (shadow != null || !isNative || !CHECKED.contains(owner.getName())) {
      return shadow;
    }
    Error missing = new UnsatisfiedLinkError("The host device does not implement " + owner.getName() + "." + name);
    MethodHandle thrower = MethodHandles.throwException(type.returnType(), Error.class).bindTo(missing);
    return MethodHandles.dropArguments(
      thrower,
      0,
      (isStatic ? type : type.changeParameterType(0, Object.class)).parameterList()
    );
  }
}
