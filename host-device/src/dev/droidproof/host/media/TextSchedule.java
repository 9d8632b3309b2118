package dev.droidproof.host.media;

import android.os.Parcel;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Tells the app of text when its time comes: the cues of the selected track, and the moment for which MediaPlayer's Java
 * has asked, to show an external one. The engine's lock guards it.
 */
final class TextSchedule {

  private static final long NEVER = Long.MAX_VALUE;
  private static final int MEDIA_NOTIFY_TIME = 98;
  private static final int MEDIA_TIMED_TEXT = 99;
  private static final int KEY_START_TIME = 7;
  private static final int KEY_STRUCT_TEXT = 16;
  private static final int KEY_LOCAL_SETTING = 102;

  private final List<Event> outbox;
  private Track track;
  private long fromUs;
  /** The cue to send next. Negative until it has been found. */
  private int next = -1;
  private long alarmUs = NEVER;

  TextSchedule(List<Event> outbox) {
    this.outbox = outbox;
  }

  /** Null if none is selected. */
  Track track() {
    return track;
  }

  void select(Track selected, long timeUs) {
    track = selected;
    restartAt(timeUs);
  }

  /** The cue that is in force at that time is sent first, however long ago it began. */
  void restartAt(long timeUs) {
    fromUs = timeUs;
    next = -1;
  }

  void setAlarm(long timeUs) {
    alarmUs = timeUs;
  }

  /** Sends what is due, and returns the nanoseconds until more will be. */
  long sendDue(PacketFeed feed, MediaClock clock) {
    long nowUs = clock.nowUs();
    if (alarmUs <= nowUs) {
      alarmUs = NEVER;
      outbox.add(Event.of(MEDIA_NOTIFY_TIME));
    }
    List<Packet> cues = track == null ? null : feed.cuesOf(track);
    long dueUs = Math.min(alarmUs, cues == null ? NEVER : sendCues(cues, nowUs));
    return dueUs == NEVER || clock.rate() == 0 ? Long.MAX_VALUE : clock.nanosUntil(dueUs);
  }

  /** Returns the time of the one after. */
  private long sendCues(List<Packet> cues, long nowUs) {
    if (next < 0) {
      long begun = cues
        .stream()
        .filter(cue -> cue.timeUs() <= fromUs)
        .count();
      next = (int) Math.max(begun - 1, 0);
    }
    for (; next < cues.size() && cues.get(next).timeUs() <= nowUs; next++) {
      outbox.add(new Event(MEDIA_TIMED_TEXT, 0, 0, describe(cues.get(next))));
    }
    return next < cues.size() ? cues.get(next).timeUs() : NEVER;
  }

  /** In the form that TimedText reads. Null for a sample that is too short for the length that it states. */
  private static Parcel describe(Packet cue) {
    byte[] sample = cue.data();
    int length = sample.length < Short.BYTES ? 0 : Short.toUnsignedInt(ByteBuffer.wrap(sample).getShort());
    if (sample.length < Short.BYTES + length) {
      return null;
    }
    Parcel parcel = Parcel.obtain();
    parcel.writeInt(KEY_LOCAL_SETTING);
    parcel.writeInt(KEY_START_TIME);
    parcel.writeInt((int) (cue.timeUs() / 1000));
    parcel.writeInt(KEY_STRUCT_TEXT);
    parcel.writeInt(length);
    parcel.writeByteArray(sample, Short.BYTES, length);
    return parcel;
  }
}
