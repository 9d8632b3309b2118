package dev.droidproof.host.media;

import java.util.List;

/** Before API 28 the marks apply to what is downloaded and not yet read, and are tested once a second. */
final class CacheMarks extends DownloadMarks {

  private static final long LOW_MARK_US = 2_000_000;
  private static final long LOW_MARK_BYTES = 40 * 1024;
  private static final long HIGH_MARK_BYTES = 200 * 1024;

  private long pollNanos = System.nanoTime();

  CacheMarks(HttpSource download, PlaybackStats stats, List<Event> outbox) {
    super(download, stats, outbox);
  }

  @Override
  long update(PacketFeed feed) {
    long now = System.nanoTime();
    if (now >= pollNanos) {
      pollNanos = now + POLL_NANOS;
      reportProgress();
      poll(feed);
    }
    return pollNanos - now;
  }

  private void poll(PacketFeed feed) {
    long durationUs = feed.contents().durationUs();
    double share = download.shareDownloaded();
    if (download.hasStopped()) {
      flow();
    } else if (durationUs > 0 && share >= 0) {
      compare((long) (share * durationUs) - feed.readToUs(), LOW_MARK_US, markUs());
    } else {
      compare(download.unreadBytes(), LOW_MARK_BYTES, HIGH_MARK_BYTES);
    }
  }

  private void compare(long cached, long low, long high) {
    if (cached < low) {
      stall();
    } else if (cached > high) {
      flow();
    }
  }
}
