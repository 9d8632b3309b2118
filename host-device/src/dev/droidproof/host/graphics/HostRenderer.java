package dev.droidproof.host.graphics;

import android.graphics.HardwareRenderer;
import android.graphics.TextureLayer;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.annotation.RealObject;
import org.robolectric.shadow.api.Shadow;
import org.robolectric.util.ReflectionHelpers.ClassParameter;

/** Native HWUI as it is. Robolectric's own shadow drops frame observers and shifts the frames' times. */
@Implements(value = HardwareRenderer.class, minSdk = 37, callNativeMethodsByDefault = true)
public class HostRenderer {

  @RealObject
  private HardwareRenderer renderer;

  @Implementation
  protected static void preInitBufferAllocator() {}

  @Implementation
  protected static void nSetSurfaceControl(long proxy, long control) {}

  /** The window's input receiver has no native observer here, and a null one crashes the render thread. */
  @Implementation
  protected void addObserver(long observer) {
    if (observer != 0) {
      Shadow.directlyOn(renderer, HardwareRenderer.class, "addObserver", ClassParameter.from(long.class, observer));
    }
  }

  @Implementation
  protected TextureLayer createTextureLayer() {
    return Shadow.newInstanceOf(TextureLayer.class);
  }
}
