package dev.droidproof.host.graphics.older;

import android.view.FrameMetricsObserver;
import android.view.Surface;
import android.view.ThreadedRenderer;
import dev.droidproof.host.graphics.TextureLayers;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.annotation.RealObject;
import org.robolectric.nativeruntime.HardwareRendererNatives;
import org.robolectric.shadows.ShadowNativeThreadedRenderer;
import org.robolectric.util.ReflectionHelpers;

/** The renderer before there was a HardwareRenderer. Robolectric never gives it a window's surface. */
@Implements(value = ThreadedRenderer.class, maxSdk = 28)
public class OlderThreadedRenderer extends ShadowNativeThreadedRenderer {

  @RealObject
  private ThreadedRenderer renderer;

  @Implementation
  protected static boolean isAvailable() {
    return true;
  }

  @Implementation
  protected static void nInitialize(long proxy, Surface surface) {
    HardwareRendererNatives.nSetSurfacePtr(proxy, ReflectionHelpers.<Long>getField(surface, "mNativeObject"));
  }

  @Implementation
  protected static void nUpdateSurface(long proxy, Surface surface) {
    nInitialize(proxy, surface);
  }

  @Implementation
  protected static int nSyncAndDrawFrame(long proxy, long[] times, int size) {
    return FrameReports.timed(proxy, times, () -> HardwareRendererNatives.nSyncAndDrawFrame(proxy, times, size));
  }

  @Implementation
  protected void addFrameMetricsObserver(FrameMetricsObserver observer) {
    FrameReports.add(renderer, observer, () -> HardwareRendererNatives.nFence(FrameReports.proxyOf(renderer)));
  }

  @Implementation
  protected void removeFrameMetricsObserver(FrameMetricsObserver observer) {
    FrameReports.remove(renderer, observer);
  }

  @Implementation
  protected Object createTextureLayer() {
    return TextureLayers.create();
  }
}
