package dev.droidproof.host.media;

import android.media.MediaPlayer;
import dev.droidproof.host.Settings;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** When a stream may start, when it stalls and when it may go on. The engine's lock guards it. */
abstract sealed class Buffering permits DownloadMarks, HlsMarks {

  static final long POLL_NANOS = TimeUnit.SECONDS.toNanos(1);

  private enum State {
    PREPARING,
    FLOWING,
    STALLED,
  }

  final List<Event> outbox;
  private final PlaybackStats stats;
  private State state = State.PREPARING;
  private int percent;

  Buffering(PlaybackStats stats, List<Event> outbox) {
    this.stats = stats;
    this.outbox = outbox;
  }

  /** Null for a local source. */
  static Buffering of(ByteSource source, PlaybackStats stats, List<Event> outbox) {
    if (source instanceof HttpSource download) {
      return Settings.API_LEVEL < 28
        ? new CacheMarks(download, stats, outbox)
        : new QueueMarks(download, stats, outbox);
    }
    return source instanceof HlsSource stream ? new HlsMarks(stream, stats, outbox) : null;
  }

  /** Tests the marks of an opened clip and reports progress. Returns how long until it next has to. */
  abstract long update(PacketFeed feed);

  boolean isFlowing() {
    return state == State.FLOWING;
  }

  boolean isPreparing() {
    return state == State.PREPARING;
  }

  /** Why a stream that has been opened will never be prepared. Null if it may be. */
  IOException failureToPrepare() {
    return null;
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

  /** A negative share is one that is not known. */
  void reportProgress(int downloaded) {
    if (downloaded >= 0 && percent < 100) {
      percent = Math.max(percent, downloaded);
      outbox.add(new Event(Event.BUFFERING_UPDATE, percent, 0));
    }
  }

  void report(int info) {
    stats.setRebuffering(state == State.STALLED);
    outbox.add(Event.info(info, 0));
  }
}
