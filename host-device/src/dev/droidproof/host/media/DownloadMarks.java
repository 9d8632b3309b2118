package dev.droidproof.host.media;

import android.media.MediaPlayer;
import java.util.List;

/** What the marks of a progressive download have in common on every level. */
abstract sealed class DownloadMarks extends Buffering permits CacheMarks, QueueMarks {

  private static final long INITIAL_MARK_US = 5_000_000;
  private static final long RESUME_MARK_US = 15_000_000;

  final HttpSource download;

  DownloadMarks(HttpSource download, PlaybackStats stats, List<Event> outbox) {
    super(stats, outbox);
    this.download = download;
  }

  /** How much it waits for while it is not flowing. */
  long markUs() {
    return isPreparing() ? INITIAL_MARK_US : RESUME_MARK_US;
  }

  void reportProgress() {
    reportProgress(download.percentDownloaded());
  }

  @Override
  void report(int info) {
    outbox.add(Event.info(MediaPlayer.MEDIA_INFO_NETWORK_BANDWIDTH, download.kilobitsPerSecond()));
    super.report(info);
  }
}
