package dev.droidproof.host.os;

import android.os.Looper;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadow.api.Shadow;
import org.robolectric.shadows.ShadowPausedLooper;

/** Lets an uncaught exception out of the loop, so that it kills the process. Robolectric would park the thread. */
@Implements(Looper.class)
public class HostLooper extends ShadowPausedLooper {

  @Implementation
  protected static void loop() {
    Shadow.directlyOn(Looper.class, "loop");
  }
}
