package dev.droidproof.host.os;

import android.os.SystemClock;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;

/** The machine's monotonic clock, which is also the one that native HWUI reads. */
@Implements(SystemClock.class)
public class HostSystemClock {

  private static final long NANOS_PER_MILLI = 1_000_000;

  @Implementation(minSdk = 31)
  protected static long uptimeNanos() {
    return System.nanoTime();
  }

  @Implementation
  protected static long uptimeMillis() {
    return System.nanoTime() / NANOS_PER_MILLI;
  }

  @Implementation
  protected static long elapsedRealtime() {
    return uptimeMillis();
  }

  @Implementation
  protected static long elapsedRealtimeNanos() {
    return System.nanoTime();
  }
}
