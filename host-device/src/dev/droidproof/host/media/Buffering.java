package dev.droidproof.host.media;

import android.media.MediaPlayer;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** When a stream may start, and when it may go on after running dry: the marks that Android has had since API 28. */
final class Buffering {

  static final long INITIAL_MARK_US = 5_000_000;
  static final long RESUME_MARK_US = 15_000_000;

  private static final long UPDATE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final HttpSource download;
  private final PlaybackStats stats;
  private final List<Event> outbox;
  private boolean stalled;
  private long nextUpdateNanos = System.nanoTime();
  private int percent;

  Buffering(HttpSource download, PlaybackStats stats, List<Event> outbox) {
    this.download = download;
    this.stats = stats;
    this.outbox = outbox;
  }

  boolean isStalled() {
    return stalled;
  }

  void stall() {
    if (!stalled) {
      change(true, MediaPlayer.MEDIA_INFO_BUFFERING_START);
    }
  }

  /** Ends a stall once enough has arrived, and reports progress. Returns how long until it next has to. */
  long update(PacketFeed feed) {
    if (stalled && feed.holds(RESUME_MARK_US)) {
      change(false, MediaPlayer.MEDIA_INFO_BUFFERING_END);
    }
    long now = System.nanoTime();
    if (now >= nextUpdateNanos) {
      nextUpdateNanos = now + UPDATE_NANOS;
      int downloaded = download.percentDownloaded();
      if (downloaded >= 0 && percent < 100) {
        percent = Math.max(percent, downloaded);
        outbox.add(new Event(Event.BUFFERING_UPDATE, percent, 0));
      }
    }
    return nextUpdateNanos - now;
  }

  private void change(boolean nowStalled, int info) {
    stalled = nowStalled;
    stats.setRebuffering(nowStalled);
    outbox.add(Event.info(MediaPlayer.MEDIA_INFO_NETWORK_BANDWIDTH, download.kilobitsPerSecond()));
    outbox.add(Event.info(info, 0));
  }
}
