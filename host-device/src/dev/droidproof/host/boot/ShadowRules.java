package dev.droidproof.host.boot;

import dev.droidproof.host.Settings;
import dev.droidproof.host.graphics.TextureLayers;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Set;
import org.robolectric.internal.bytecode.Interceptors;
import org.robolectric.internal.bytecode.ShadowMap;
import org.robolectric.internal.bytecode.ShadowWrangler;
import org.robolectric.sandbox.ShadowMatcher;

/** Stops Robolectric from hiding two kinds of failure: a native method that nobody implements, and a crashed looper. */
final class ShadowRules extends ShadowWrangler {

  /** Elsewhere, a native method with no shadow answers 0 or null. */
  private static final Set<String> CHECKED = Set.of(
    "android.graphics.SurfaceTexture",
    TextureLayers.classAt(Settings.API_LEVEL),
    "android.media.MediaPlayer",
    "android.os.MemoryFile",
    "android.os.SharedMemory",
    "android.view.TextureView"
  );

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
    } catch (Throwable e) {
      throw new IllegalStateException("Could not initialize " + type.getName(), e);
    }
  }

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
