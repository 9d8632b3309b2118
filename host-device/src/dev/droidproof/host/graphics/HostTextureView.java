package dev.droidproof.host.graphics;

import android.graphics.Canvas;
import android.graphics.Rect;
import android.graphics.SurfaceTexture;
import android.view.TextureView;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.annotation.RealObject;
import org.robolectric.shadows.ShadowView;
import org.robolectric.util.ReflectionHelpers;

/** TextureView's four native methods. Everything else in that class is AOSP's. */
@Implements(TextureView.class)
public class HostTextureView extends ShadowView {

  private static final String HANDLE_FIELD = "mNativeWindow";

  @RealObject
  private TextureView view;

  @Implementation
  protected void nCreateNativeWindow(SurfaceTexture texture) {
    ReflectionHelpers.setField(view, HANDLE_FIELD, NativeWindow.open(texture));
  }

  @Implementation
  protected void nDestroyNativeWindow() {
    NativeWindow.close(ReflectionHelpers.<Long>getField(view, HANDLE_FIELD));
    ReflectionHelpers.setField(view, HANDLE_FIELD, 0L);
  }

  @Implementation
  protected static boolean nLockCanvas(long handle, Canvas canvas, Rect dirty) {
    NativeWindow window = NativeWindow.of(handle);
    return window != null && window.lock(canvas, dirty);
  }

  @Implementation
  protected static void nUnlockCanvasAndPost(long handle, Canvas canvas) {
    NativeWindow window = NativeWindow.of(handle);
    if (window != null) {
      window.queue().unlockAndPost(canvas);
    }
  }
}
