package dev.droidproof.host.graphics.older;

import android.content.res.Resources;
import android.graphics.PixelFormat;
import android.media.ImageReader;
import android.util.DisplayMetrics;
import android.view.Surface;
import android.view.View;
import android.view.ViewRootImpl;
import android.view.WindowManager;
import org.robolectric.annotation.Filter;
import org.robolectric.annotation.Implements;
import org.robolectric.shadows.ShadowViewRootImpl;
import org.robolectric.util.ReflectionHelpers;

/** Gives a visible window an ImageReader's surface, as Robolectric itself does from API 33. */
@Implements(value = ViewRootImpl.class, maxSdk = 32)
public class OlderViewRoot extends ShadowViewRootImpl {

  @Filter(order = Filter.Order.AFTER)
  protected void relayoutWindow(WindowManager.LayoutParams params, int visibility, boolean insetsPending) {
    Surface surface = ReflectionHelpers.getField(realObject, "mSurface");
    if (visibility != View.VISIBLE) {
      surface.release();
    } else if (!surface.isValid()) {
      DisplayMetrics display = Resources.getSystem().getDisplayMetrics();
      ImageReader reader = ImageReader.newInstance(display.widthPixels, display.heightPixels, PixelFormat.RGBA_8888, 1);
      surface.transferFrom(reader.getSurface());
    }
  }
}
