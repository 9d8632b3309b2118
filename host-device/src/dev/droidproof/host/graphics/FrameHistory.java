package dev.droidproof.host.graphics;

import android.os.Handler;
import android.os.HandlerThread;
import android.view.FrameMetrics;
import android.view.Window;
import dev.droidproof.host.process.DeviceLink;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.robolectric.util.ReflectionHelpers;

/** Sends HWUI's timing data for each frame to the device, which builds `dumpsys gfxinfo` from it. */
public final class FrameHistory {

  private static final HandlerThread THREAD = new HandlerThread("frame-history");

  static {
    THREAD.start();
  }

  private FrameHistory() {}

  public static void follow(Window window, String name) {
    window.addOnFrameMetricsAvailableListener(
      (source, metrics, lost) -> report(name, metrics),
      new Handler(THREAD.getLooper())
    );
  }

  private static void report(String window, FrameMetrics metrics) {
    long[] timing = ReflectionHelpers.getField(metrics, "mTimingData");
    // As text, since some of the values do not fit a JSON number.
    String row = Arrays.stream(timing).mapToObj(Long::toString).collect(Collectors.joining(","));
    DeviceLink.tell(Map.of("command", "frame", "window", window, "row", row));
  }
}
