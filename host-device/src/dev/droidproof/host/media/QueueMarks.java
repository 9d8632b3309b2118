package dev.droidproof.host.media;

import java.util.List;

/** From API 28 the marks apply to the source's queues of packets, and are tested only at the end of a batch. */
final class QueueMarks extends DownloadMarks {

  private boolean begun;
  private long pollNanos;
  /** The batch that was being read when a poll fell due, and that it waits behind. Negative if none is due. */
  private long pollBehindBatch = -1;

  QueueMarks(HttpSource download, PlaybackStats stats, List<Event> outbox) {
    super(download, stats, outbox);
  }

  @Override
  long update(PacketFeed feed) {
    if (!begun) {
      begun = true;
      pollNanos = System.nanoTime() + POLL_NANOS;
      feed.setGoal(markUs());
      feed.readAhead();
    }
    if (feed.takeRanLow()) {
      stall();
    }
    if (feed.hasReachedGoal()) {
      flow();
      feed.setGoal(markUs());
    }
    return poll(feed);
  }

  /** Android polls on the thread that reads, so a read that is blocked holds the reports back. */
  private long poll(PacketFeed feed) {
    long now = System.nanoTime();
    if (now < pollNanos) {
      return pollNanos - now;
    }
    if (pollBehindBatch < 0) {
      pollBehindBatch = feed.batchesBegun();
    }
    if (feed.batchesEnded() >= pollBehindBatch) {
      pollBehindBatch = -1;
      pollNanos = now + POLL_NANOS;
      reportProgress();
    }
    return POLL_NANOS;
  }
}
