package dev.droidproof.host.graphics.older;

import android.graphics.HardwareRendererObserver;
import android.os.Handler;
import android.os.Looper;
import android.view.FrameMetrics;
import android.view.FrameMetricsObserver;
import dev.droidproof.host.Levels;
import dev.droidproof.host.Settings;
import dev.droidproof.host.graphics.SlowGraphics;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.IntSupplier;
import org.robolectric.shadows.ShadowLooper;
import org.robolectric.util.ReflectionHelpers;
import org.robolectric.util.ReflectionHelpers.ClassParameter;

/**
 * Reports frames where the native library does not. The main thread's times are AOSP's. The render thread's are
 * taken from outside it, so all of its work counts as issuing commands.
 */
final class FrameReports {

  private static final Map<Long, FrameReports> BY_RENDERER = new ConcurrentHashMap<>();
  private static final Executor WAITER = Executors.newSingleThreadExecutor(
    Thread.ofPlatform().name("frame-reports").factory()
  );
  private static final Class<?> COLUMNS = ReflectionHelpers.loadClass(
    FrameMetrics.class.getClassLoader(),
    "android.view.FrameMetrics$Index"
  );
  private static final ClassParameter<Integer> NONE_LOST = ClassParameter.from(int.class, 0);

  private final List<Object> observers = new CopyOnWriteArrayList<>();
  private final Runnable awaitRenderThread;

  private FrameReports(Runnable awaitRenderThread) {
    this.awaitRenderThread = awaitRenderThread;
  }

  /** The native side of either kind of renderer. */
  static long proxyOf(Object renderer) {
    return ReflectionHelpers.getField(renderer, "mNativeProxy");
  }

  static void add(Object renderer, Object observer, Runnable awaitRenderThread) {
    BY_RENDERER.computeIfAbsent(proxyOf(renderer), unseen -> new FrameReports(awaitRenderThread)).observers.add(
      observer
    );
  }

  static void remove(Object renderer, Object observer) {
    BY_RENDERER.computeIfPresent(proxyOf(renderer), (unused, reports) -> {
      reports.observers.remove(observer);
      return reports.observers.isEmpty() ? null : reports;
    });
  }

  /** Hands a frame to the render thread, and reports it once that has drawn it. */
  static int timed(long proxy, long[] mainThreadTimes, IntSupplier syncAndDraw) {
    FrameReports reports = BY_RENDERER.get(proxy);
    if (reports == null) {
      return syncAndDraw.getAsInt();
    }
    long[] row = Arrays.copyOf(mainThreadTimes, column("FRAME_STATS_COUNT"));
    stamp(row, "SYNC_QUEUED");
    SlowGraphics.waitUntil(SlowGraphics.endOfFrame());
    stamp(row, "SYNC_START", "ISSUE_DRAW_COMMANDS_START");
    long drawnAt = SlowGraphics.beginFrame();
    List<Object> observers = List.copyOf(reports.observers);
    int result = syncAndDraw.getAsInt();
    WAITER.execute(() -> reports.complete(row, drawnAt, observers));
    return result;
  }

  private void complete(long[] row, long drawnAt, List<Object> observing) {
    SlowGraphics.waitUntil(drawnAt);
    awaitRenderThread.run();
    stamp(row, "SWAP_BUFFERS", "FRAME_COMPLETED", "GPU_COMPLETED", "SWAP_BUFFERS_COMPLETED");
    for (Object observer : observing) {
      if (Settings.API_LEVEL >= 30) {
        tellHandler(observer, row);
      } else {
        tellQueue((FrameMetricsObserver) observer, row);
      }
    }
  }

  @Levels(from = 30)
  private static void tellHandler(Object given, long[] row) {
    HardwareRendererObserver observer = (HardwareRendererObserver) given;
    long[] shared = ReflectionHelpers.getField(observer, "mFrameMetrics");
    HardwareRendererObserver.OnFrameMetricsAvailableListener listener = ReflectionHelpers.getField(
      observer,
      "mListener"
    );
    ReflectionHelpers.<Handler>getField(observer, "mHandler").post(() -> {
      System.arraycopy(row, 0, shared, 0, row.length);
      listener.onFrameMetricsAvailable(0);
    });
  }

  @Levels(to = 29)
  private static void tellQueue(FrameMetricsObserver observer, long[] row) {
    FrameMetrics metrics = ReflectionHelpers.getField(observer, "mFrameMetrics");
    Object queue = ReflectionHelpers.getField(observer, "mMessageQueue");
    for (Looper looper : ShadowLooper.getAllLoopers()) {
      if (looper.getQueue() == queue) {
        new Handler(looper).post(() -> {
          System.arraycopy(row, 0, ReflectionHelpers.getField(metrics, "mTimingData"), 0, row.length);
          ReflectionHelpers.callInstanceMethod(observer, "notifyDataAvailable", NONE_LOST);
        });
      }
    }
  }

  /** Writes the time in those of the columns that this level has. */
  private static void stamp(long[] row, String... columns) {
    long now = System.nanoTime();
    for (String name : columns) {
      if (ReflectionHelpers.hasField(COLUMNS, name)) {
        row[column(name)] = now;
      }
    }
  }

  private static int column(String name) {
    return ReflectionHelpers.getStaticField(COLUMNS, name);
  }
}
