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
import org.robolectric.util.ReflectionHelpers;

/** A 60 Hz display: each request is answered once, at the next multiple of the period. */
@Implements(DisplayEventReceiver.class)
public class HostVsync {

  private static final long PERIOD_NANOS = 16_666_667;
  private static final AtomicLong LAST_ID = new AtomicLong();
  private static final Map<Long, WeakReference<DisplayEventReceiver>> RECEIVERS = new ConcurrentHashMap<>();
  private static final ScheduledExecutorService TIMER = Executors.newSingleThreadScheduledExecutor(
    Thread.ofPlatform().name("vsync").factory()
  );

  @Implementation
  protected static long nativeInit(
    WeakReference<DisplayEventReceiver> receiver,
    WeakReference<?> data,
    MessageQueue queue,
    int events,
    long layer
  ) {
    long id = LAST_ID.incrementAndGet();
    RECEIVERS.put(id, receiver);
    return id;
  }

  @Implementation
  protected static void nativeScheduleVsync(long id) {
    long now = System.nanoTime();
    long count = now / PERIOD_NANOS + 1;
    TIMER.schedule(() -> deliver(RECEIVERS.get(id).get(), count), count * PERIOD_NANOS - now, TimeUnit.NANOSECONDS);
  }

  @Implementation
  protected static VsyncEventData nativeGetLatestVsyncEventData(long id) {
    return describe(System.nanoTime() / PERIOD_NANOS);
  }

  private static void deliver(DisplayEventReceiver receiver, long count) {
    if (receiver != null) {
      receiver.onVsync(count * PERIOD_NANOS, 0, (int) count, describe(count));
    }
  }

  private static VsyncEventData describe(long count) {
    VsyncEventData data = ReflectionHelpers.callConstructor(VsyncEventData.class);
    data.frameInterval = PERIOD_NANOS;
    data.frameTimelinesLength = 1;
    data.preferredFrameTimelineIndex = 0;
    data.frameTimelines[0].vsyncId = count;
    data.frameTimelines[0].deadline = (count + 1) * PERIOD_NANOS;
    data.frameTimelines[0].expectedPresentationTime = (count + 2) * PERIOD_NANOS;
    return data;
  }
}
