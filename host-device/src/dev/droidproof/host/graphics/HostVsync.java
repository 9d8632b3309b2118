package dev.droidproof.host.graphics;

import android.os.MessageQueue;
import android.view.DisplayEventReceiver;
import android.view.DisplayEventReceiver.VsyncEventData;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;

/** A 60 Hz display: each request is answered once, at the next multiple of the period. */
@Implements(DisplayEventReceiver.class)
public class HostVsync {

  static final long PERIOD_NANOS = 16_666_667;

  private static final AtomicLong LAST_ID = new AtomicLong();
  private static final Map<Long, WeakReference<?>> RECEIVERS = new ConcurrentHashMap<>();
  private static final ScheduledExecutorService TIMER = Executors.newSingleThreadScheduledExecutor(
    Thread.ofPlatform().name("vsync").factory()
  );

  @Implementation(maxSdk = 29)
  protected static long nativeInit(WeakReference<?> receiver, MessageQueue queue, int source) {
    return register(receiver);
  }

  @Implementation(minSdk = 30, maxSdk = 33)
  protected static long nativeInit(WeakReference<?> receiver, MessageQueue queue, int source, int events) {
    return register(receiver);
  }

  @Implementation(minSdk = 34, maxSdk = 36)
  protected static long nativeInit(
    WeakReference<?> receiver,
    WeakReference<?> data,
    MessageQueue queue,
    int source,
    int events,
    long layer
  ) {
    return register(receiver);
  }

  @Implementation(minSdk = 37)
  protected static long nativeInit(
    WeakReference<?> receiver,
    WeakReference<?> data,
    MessageQueue queue,
    int events,
    long layer
  ) {
    return register(receiver);
  }

  @Implementation
  protected static void nativeScheduleVsync(long id) {
    long now = System.nanoTime();
    long count = (now + SlowGraphics.vsyncDelayNanos()) / PERIOD_NANOS + 1;
    long due = count * PERIOD_NANOS + SlowGraphics.vsyncDelayNanos();
    TIMER.schedule(() -> deliver(id, count), due - now, TimeUnit.NANOSECONDS);
  }

  @Implementation(minSdk = 33)
  protected static VsyncEventData nativeGetLatestVsyncEventData(long id) {
    return VsyncEvents.withTimeline(System.nanoTime() / PERIOD_NANOS);
  }

  private static long register(WeakReference<?> receiver) {
    long id = LAST_ID.incrementAndGet();
    RECEIVERS.put(id, receiver);
    return id;
  }

  private static void deliver(long id, long count) {
    if (RECEIVERS.get(id).get() instanceof DisplayEventReceiver receiver) {
      VsyncEvents.deliver(receiver, count);
    }
  }
}
