package dev.droidproof.host.graphics;

import static dev.droidproof.host.Settings.HAS_OWN_NATIVES;

import android.content.res.Resources;
import android.graphics.Bitmap;
import android.graphics.Canvas;
import android.graphics.Rect;
import android.graphics.SurfaceTexture;
import android.util.DisplayMetrics;
import android.view.Surface;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.annotation.RealObject;
import org.robolectric.shadow.api.Shadow;
import org.robolectric.shadows.ShadowNativeSurface;
import org.robolectric.util.ReflectionHelpers;
import org.robolectric.util.ReflectionHelpers.ClassParameter;

/** Adds surfaces made from a SurfaceTexture to those that the native library provides. */
@Implements(value = Surface.class, callNativeMethodsByDefault = true)
public class HostSurface extends ShadowNativeSurface {

  @RealObject
  private Surface surface;

  private Canvas software;

  /** The queue behind a surface, or null if it was not made from a SurfaceTexture or has been released. */
  public static BufferQueue queueOf(Surface surface) {
    NativeWindow window = windowOf(surface);
    return window == null ? null : window.queue();
  }

  @Implementation
  protected static long nativeCreateFromSurfaceTexture(SurfaceTexture texture) {
    if (texture.isReleased()) {
      throw new IllegalArgumentException("SurfaceTexture has already been released");
    }
    return NativeWindow.open(texture);
  }

  @Implementation
  protected static boolean nativeIsValid(long handle) {
    if (handle < 0) {
      return true;
    }
    return HAS_OWN_NATIVES ? callNative("nativeIsValid", handle) : ShadowNativeSurface.nativeIsValid(handle);
  }

  @Implementation
  protected static void nativeRelease(long handle) {
    if (handle < 0) {
      NativeWindow.close(handle);
    } else if (HAS_OWN_NATIVES) {
      callNative("nativeRelease", handle);
    } else {
      ShadowNativeSurface.nativeRelease(handle);
    }
  }

  @Implementation
  protected Canvas lockCanvas(Rect dirty) {
    NativeWindow window = windowOf(surface);
    if (window == null && surface.isValid()) {
      return softwareCanvas();
    }
    if (window == null) {
      return Shadow.directlyOn(surface, Surface.class, "lockCanvas", ClassParameter.from(Rect.class, dirty));
    }
    Canvas canvas = new Canvas();
    if (!window.lock(canvas, dirty)) {
      throw new IllegalArgumentException();
    }
    return canvas;
  }

  @Implementation
  @Override
  protected void unlockCanvasAndPost(Canvas canvas) {
    BufferQueue queue = queueOf(surface);
    if (software != null && canvas == software) {
      canvas.restoreToCount(1);
    } else if (queue == null) {
      Shadow.directlyOn(surface, Surface.class, "unlockCanvasAndPost", ClassParameter.from(Canvas.class, canvas));
      super.unlockCanvasAndPost(canvas);
    } else {
      queue.unlockAndPost(canvas);
    }
  }

  /** The native library cannot lock a window's buffer, so a software window draws into a bitmap that is never shown. */
  private Canvas softwareCanvas() {
    if (software == null) {
      DisplayMetrics display = Resources.getSystem().getDisplayMetrics();
      software = new Canvas(Bitmap.createBitmap(display.widthPixels, display.heightPixels, Bitmap.Config.ARGB_8888));
    }
    software.save();
    return software;
  }

  private static NativeWindow windowOf(Surface surface) {
    return NativeWindow.of(ReflectionHelpers.<Long>getField(surface, "mNativeObject"));
  }

  private static <T> T callNative(String name, long handle) {
    String binding = Shadow.directNativeMethodName(Surface.class.getName(), name);
    return ReflectionHelpers.callStaticMethod(Surface.class, binding, ClassParameter.from(long.class, handle));
  }
}
