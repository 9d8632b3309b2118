package dev.droidproof.host.media;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** An HLS stream's marks, which are the same on every level. They and the variant are looked at once a second. */
final class HlsMarks extends Buffering {

  private static final long PREPARE_MARK_US = 1_500_000;
  private static final long LOW_MARK_US = 1_000_000;
  private static final long RESUME_MARK_US = 5_000_000;
  /** The end of the download does not wait for a poll. */
  private static final long WATCH_FOR_END_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  private final HlsSource stream;
  private boolean polling;
  private long pollNanos;

  HlsMarks(HlsSource stream, PlaybackStats stats, List<Event> outbox) {
    super(stats, outbox);
    this.stream = stream;
  }

  @Override
  long update(PacketFeed feed) {
    long now = System.nanoTime();
    boolean isSeeking = feed.landedUs() < 0;
    if (!polling || isSeeking) {
      polling = true;
      pollNanos = now + POLL_NANOS;
    }
    if (isSeeking) {
      return POLL_NANOS;
    }
    stream.setTakenTo(feed.takenToUs());
    if (stream.hasStopped()) {
      if (stream.failure() == null) {
        reportProgress(100);
      }
      if (failureToPrepare() == null) {
        flow();
      }
      return POLL_NANOS;
    }
    if (now >= pollNanos) {
      pollNanos = now + POLL_NANOS;
      poll();
    }
    return isFlowing() ? pollNanos - now : WATCH_FOR_END_NANOS;
  }

  /** Once it is prepared, it plays what it has before it reports a failure. */
  @Override
  IOException failureToPrepare() {
    return isPreparing() ? stream.failure() : null;
  }

  private void poll() {
    reportProgress(stream.percentFetched());
    if (stream.bufferedUs() > (isPreparing() ? PREPARE_MARK_US : RESUME_MARK_US)) {
      flow();
    } else if (stream.bufferedUs() < LOW_MARK_US) {
      stall();
    }
    if (!isPreparing()) {
      stream.adapt();
    }
  }
}
