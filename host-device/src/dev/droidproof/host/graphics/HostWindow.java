package dev.droidproof.host.graphics;

import android.os.Handler;
import android.view.Window;
import android.view.Window.OnFrameMetricsAvailableListener;
import com.android.internal.policy.PhoneWindow;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadow.api.Shadow;
import org.robolectric.shadows.ShadowPhoneWindow;
import org.robolectric.util.ReflectionHelpers.ClassParameter;

/** Robolectric keeps frame metrics listeners to itself. This passes them to AOSP's code, and so to native HWUI. */
@Implements(PhoneWindow.class)
public class HostWindow extends ShadowPhoneWindow {

  @Implementation
  @Override
  protected void addOnFrameMetricsAvailableListener(OnFrameMetricsAvailableListener listener, Handler handler) {
    Shadow.directlyOn(
      realWindow,
      Window.class,
      "addOnFrameMetricsAvailableListener",
      ClassParameter.from(OnFrameMetricsAvailableListener.class, listener),
      ClassParameter.from(Handler.class, handler)
    );
  }

  @Implementation
  @Override
  protected void removeOnFrameMetricsAvailableListener(OnFrameMetricsAvailableListener listener) {
    Shadow.directlyOn(
      realWindow,
      Window.class,
      "removeOnFrameMetricsAvailableListener",
      ClassParameter.from(OnFrameMetricsAvailableListener.class, listener)
    );
  }
}
