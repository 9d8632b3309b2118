package dev.droidproof.host.media;

import android.media.MediaPlayer;
import dev.droidproof.host.Settings;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** When a stream may start, when it stalls and when it may go on. The engine's lock guards it. */
abstract sealed class Buffering permits CacheMarks, QueueMarks {

  static final long INITIAL_MARK_US = 5_000_000;
  static final long RESUME_MARK_US = 15_000_000;
  static final long POLL_NANOS = TimeUnit.SECONDS.toNanos(1);

  private enum State {
    PREPARING,
    FLOWING,
    STALLED,
  }

  final HttpSource download;
  private final PlaybackStats stats;
  private final List<Event> outbox;
  private State state = State.PREPARING;
  private int percent;

  Buffering(HttpSource download, PlaybackStats stats, List<Event> outbox) {
    this.download = download;
    this.stats = stats;
    this.outbox = outbox;
  }

  static Buffering of(HttpSource download, PlaybackStats stats, List<Event> outbox) {
    return Settings.API_LEVEL < 28 ? new CacheMarks(download, stats, outbox) : new QueueMarks(download, stats, outbox);
  }

  /** Tests the marks of an opened clip and reports progress. Returns how long until it next has to. */
  abstract long update(PacketFeed feed);

  boolean isFlowing() {
    return state == State.FLOWING;
  }

  /** How much it waits for while it is not flowing. */
  long markUs() {
    return state == State.PREPARING ? INITIAL_MARK_US : RESUME_MARK_US;
  }

  void stall() {
    if (state == State.FLOWING) {
      state = State.STALLED;
      report(MediaPlayer.MEDIA_INFO_BUFFERING_START);
    }
  }

  void flow() {
    boolean wasStalled = state == State.STALLED;
    state = State.FLOWING;
    if (wasStalled) {
      report(MediaPlayer.MEDIA_INFO_BUFFERING_END);
    }
  }

  void reportProgress() {
    int downloaded = download.percentDownloaded();
    if (downloaded >= 0 && percent < 100) {
      percent = Math.max(percent, downloaded);
      outbox.add(new Event(Event.BUFFERING_UPDATE, percent, 0));
    }
  }

  private void report(int info) {
    stats.setRebuffering(state == State.STALLED);
    outbox.add(Event.info(MediaPlayer.MEDIA_INFO_NETWORK_BANDWIDTH, download.kilobitsPerSecond()));
    outbox.add(Event.info(info, 0));
  }
}
