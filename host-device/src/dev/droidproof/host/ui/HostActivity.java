package dev.droidproof.host.ui;

import android.app.Activity;
import android.os.Handler;
import android.os.Looper;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadows.ShadowActivity;

/** Robolectric only notes that an activity was finished. This takes it off the screen. */
@Implements(Activity.class)
public class HostActivity extends ShadowActivity {

  @Implementation
  @Override
  protected void finish() {
    super.finish();
    new Handler(Looper.getMainLooper()).post(() -> ActivityStack.finish(realActivity));
  }
}
