package dev.droidproof.host.graphics;

import static dev.droidproof.host.graphics.HostVsync.PERIOD_NANOS;

import android.view.DisplayEventReceiver;
import android.view.DisplayEventReceiver.VsyncEventData;
import android.view.DisplayEventReceiver.VsyncEventData.FrameTimeline;
import dev.droidproof.host.Levels;
import dev.droidproof.host.Settings;
import org.robolectric.util.ReflectionHelpers;
import org.robolectric.util.ReflectionHelpers.ClassParameter;

/** Tells a receiver of the display's tick with a given count, in the form of its level. */
final class VsyncEvents {

  private VsyncEvents() {}

  static void deliver(DisplayEventReceiver receiver, long count) {
    if (Settings.API_LEVEL >= 31) {
      deliverWithDeadline(receiver, count);
      return;
    }
    ReflectionHelpers.callInstanceMethod(
      receiver,
      "onVsync",
      ClassParameter.from(long.class, count * PERIOD_NANOS),
      Settings.API_LEVEL >= 29 ? ClassParameter.from(long.class, 0L) : ClassParameter.from(int.class, 0),
      ClassParameter.from(int.class, (int) count)
    );
  }

  @Levels(from = 31)
  private static void deliverWithDeadline(DisplayEventReceiver receiver, long count) {
    VsyncEventData data = Settings.API_LEVEL >= 33 ? withTimeline(count) : withoutTimeline(count);
    receiver.onVsync(count * PERIOD_NANOS, 0, (int) count, data);
  }

  @Levels(from = 31, to = 32)
  private static VsyncEventData withoutTimeline(long count) {
    VsyncEventData data = ReflectionHelpers.callConstructor(VsyncEventData.class);
    ReflectionHelpers.setField(data, "id", count);
    ReflectionHelpers.setField(data, "frameDeadline", (count + 1) * PERIOD_NANOS);
    ReflectionHelpers.setField(data, "frameInterval", PERIOD_NANOS);
    return data;
  }

  /** Its fields are final on API 33, hence the reflection. */
  @Levels(from = 33)
  static VsyncEventData withTimeline(long count) {
    VsyncEventData data = ReflectionHelpers.callConstructor(VsyncEventData.class);
    FrameTimeline[] timelines = data.frameTimelines.clone();
    timelines[0] = ReflectionHelpers.callConstructor(
      FrameTimeline.class,
      ClassParameter.from(long.class, count),
      ClassParameter.from(long.class, (count + 2) * PERIOD_NANOS),
      ClassParameter.from(long.class, (count + 1) * PERIOD_NANOS)
    );
    ReflectionHelpers.setField(data, "frameTimelines", timelines);
    ReflectionHelpers.setField(data, "preferredFrameTimelineIndex", 0);
    ReflectionHelpers.setField(data, "frameInterval", PERIOD_NANOS);
    if (Settings.API_LEVEL >= 34) {
      countTimelines(data);
    }
    return data;
  }

  @Levels(from = 34)
  private static void countTimelines(VsyncEventData data) {
    data.frameTimelinesLength = 1;
  }
}
