package dev.droidproof.host.graphics.older;

import android.graphics.FrameInfo;
import android.graphics.HardwareRenderer;
import android.graphics.HardwareRendererObserver;
import android.view.FrameMetricsObserver;
import dev.droidproof.host.graphics.TextureLayers;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.annotation.RealObject;
import org.robolectric.shadow.api.Shadow;
import org.robolectric.shadows.ShadowNativeHardwareRenderer;
import org.robolectric.util.ReflectionHelpers.ClassParameter;

/** Native HWUI, with our own frame reports, and without the shift that Robolectric gives to the frames' times. */
@Implements(value = HardwareRenderer.class, minSdk = 29, maxSdk = 36, callNativeMethodsByDefault = true)
public class OlderRenderer extends ShadowNativeHardwareRenderer {

  @RealObject
  private HardwareRenderer renderer;

  @Implementation
  @Override
  protected int syncAndDrawFrame(FrameInfo info) {
    ClassParameter<FrameInfo> frame = ClassParameter.from(FrameInfo.class, info);
    return FrameReports.timed(FrameReports.proxyOf(renderer), info.frameInfo, () ->
      Shadow.<Integer, HardwareRenderer>directlyOn(renderer, HardwareRenderer.class, "syncAndDrawFrame", frame)
    );
  }

  @Implementation(maxSdk = 29)
  protected void addFrameMetricsObserver(FrameMetricsObserver observer) {
    FrameReports.add(renderer, observer, renderer::fence);
  }

  @Implementation(maxSdk = 29)
  protected void removeFrameMetricsObserver(FrameMetricsObserver observer) {
    FrameReports.remove(renderer, observer);
  }

  @Implementation(minSdk = 30)
  protected void addObserver(HardwareRendererObserver observer) {
    FrameReports.add(renderer, observer, renderer::fence);
  }

  @Implementation(minSdk = 30)
  protected void removeObserver(HardwareRendererObserver observer) {
    FrameReports.remove(renderer, observer);
  }

  @Implementation
  protected Object createTextureLayer() {
    return TextureLayers.create();
  }
}
