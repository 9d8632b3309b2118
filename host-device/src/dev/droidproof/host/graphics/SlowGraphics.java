package dev.droidproof.host.graphics;

import android.view.View;
import android.view.Window;
import dev.droidproof.host.Levels;
import dev.droidproof.host.Settings;
import dev.droidproof.host.process.Fault;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * The display of the slow-device fault. An emulator draws outside its guest, so its threads wait and no processor is
 * seen to be busy. docs/host-device.md says where the figures come from.
 */
public final class SlowGraphics {

  private static final boolean IS_ON = Fault.SLOW_DEVICE.isInjected();
  private static final long MS = 1_000_000;

  private static long drawingUntil = System.nanoTime();

  private SlowGraphics() {}

  /** HWUI finishes a frame only once its drawing callback has returned. The older libraries never call it. */
  public static void follow(Window window) {
    if (IS_ON && Settings.API_LEVEL >= 37) {
      holdEachFrame(window.getDecorView());
    }
  }

  @Levels(from = 37)
  private static void holdEachFrame(View decor) {
    AtomicBoolean isRegistered = new AtomicBoolean();
    decor.getViewTreeObserver().addOnDrawListener(() -> {
      if (isRegistered.compareAndSet(false, true)) {
        decor.getViewRootImpl().registerRtFrameCallback(frame -> {
          isRegistered.set(false);
          waitUntil(beginFrame());
        });
      }
    });
  }

  /** Takes the renderer for one frame, and returns when that will be done. */
  public static synchronized long beginFrame() {
    long cost = oneIn(100) ? 120 * MS : between(30 * MS, 60 * MS);
    drawingUntil = System.nanoTime() + (IS_ON ? cost : 0);
    return drawingUntil;
  }

  public static synchronized long endOfFrame() {
    return drawingUntil;
  }

  /** A copy out of a texture queues behind the frame that is being drawn, and then waits for the GPU. */
  static void readBack() {
    if (IS_ON) {
      waitUntil(endOfFrame());
      waitUntil(System.nanoTime() + 11 * MS);
    }
  }

  /** For a request on its way to the compositor, or a vsync on its way back. */
  static long vsyncDelayNanos() {
    return IS_ON ? between(MS / 2, oneIn(4) ? 22 * MS : 2 * MS) : 0;
  }

  public static void waitUntil(long nanoTime) {
    for (long left = nanoTime - System.nanoTime(); left > 0; left = nanoTime - System.nanoTime()) {
      LockSupport.parkNanos(left);
    }
  }

  private static boolean oneIn(int count) {
    return ThreadLocalRandom.current().nextInt(count) == 0;
  }

  private static long between(long least, long most) {
    return ThreadLocalRandom.current().nextLong(least, most);
  }
}
