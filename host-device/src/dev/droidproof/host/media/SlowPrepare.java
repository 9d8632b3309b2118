package dev.droidproof.host.media;

import dev.droidproof.host.Settings;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The fault `slow-prepare`. It comes before the source is opened, where no other work could hide a short delay. */
final class SlowPrepare {

  private static final long DELAY_NANOS = TimeUnit.MICROSECONDS.toNanos(Settings.number("prepareDelayUs"));
  /** A sleep can overrun by this much, which is a large part of a fraction of a millisecond. */
  private static final long SPIN_NANOS = TimeUnit.MICROSECONDS.toNanos(300);

  private SlowPrepare() {}

  static void holdBack() {
    long end = System.nanoTime() + DELAY_NANOS;
    for (long left = DELAY_NANOS; left > 0; left = end - System.nanoTime()) {
      LockSupport.parkNanos(left - SPIN_NANOS);
    }
  }
}
