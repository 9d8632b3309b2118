package dev.droidproof.host.os;

import android.os.MessageQueue;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadows.ShadowPausedMessageQueue;

/** A looper that waits in real time. It extends Robolectric's shadow because Robolectric casts to that. */
@Implements(MessageQueue.class)
public class HostMessageQueue extends ShadowPausedMessageQueue {

  private static final Map<Long, Semaphore> WAKES = new ConcurrentHashMap<>();

  @Implementation
  @Override
  protected void nativePollOnce(long queue, int timeoutMillis) {
    Semaphore wakes = wakesOf(queue);
    try {
      wakes.tryAcquire(timeoutMillis < 0 ? Long.MAX_VALUE : timeoutMillis, TimeUnit.MILLISECONDS);
      wakes.drainPermits();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Implementation
  protected static void nativeWake(long queue) {
    wakesOf(queue).release();
  }

  private static Semaphore wakesOf(long queue) {
    return WAKES.computeIfAbsent(queue, unused -> new Semaphore(0));
  }
}
