package dev.droidproof.host.media;

import android.os.PersistableBundle;

/** What getMetrics reports. The engine's lock guards it. */
final class PlaybackStats {

  private static final String PREFIX = "android.media.mediaplayer.";
  private static final long NANOS_PER_MILLI = 1_000_000;

  private long rebufferingNanos;
  private long rebufferingSince;
  private int rebuffers;
  private Event error;

  void setRebuffering(boolean rebuffering) {
    if (rebuffering) {
      rebufferingSince = System.nanoTime();
    } else {
      rebufferingNanos += System.nanoTime() - rebufferingSince;
      rebuffers++;
    }
  }

  void setError(Event event) {
    error = event;
  }

  /** The contents and the renderer are null until there are such things. */
  PersistableBundle report(ByteSource source, PacketFeed.Contents contents, Renderer renderer, MediaClock clock) {
    PersistableBundle metrics = new PersistableBundle();
    metrics.putString(PREFIX + "dataSource", source.kind());
    metrics.putLong(
      PREFIX + "durationMs",
      contents == null || contents.durationUs() < 0 ? -1 : contents.durationUs() / 1000
    );
    metrics.putLong(PREFIX + "playingMs", clock.runningNanos() / NANOS_PER_MILLI);
    if (rebuffers > 0) {
      metrics.putInt(PREFIX + "rebuffers", rebuffers);
      metrics.putLong(PREFIX + "rebufferingMs", rebufferingNanos / NANOS_PER_MILLI);
      metrics.putInt(PREFIX + "rebufferExit", 0);
    }
    if (error != null) {
      metrics.putInt(PREFIX + "err", error.first());
      metrics.putInt(PREFIX + "errcode", error.second());
    }
    if (renderer != null) {
      renderer.decoders().forEach(decoder -> describe(decoder, renderer, metrics));
    }
    return metrics;
  }

  private static void describe(Decoder decoder, Renderer renderer, PersistableBundle metrics) {
    Track track = decoder.track();
    String kind = PREFIX + (track.isVideo() ? "video." : "audio.");
    metrics.putString(kind + "mime", track.mime());
    metrics.putString(kind + "codec", decoder.name());
    if (track.isVideo()) {
      metrics.putInt(PREFIX + "width", decoder.width());
      metrics.putInt(PREFIX + "height", decoder.height());
      metrics.putLong(PREFIX + "frames", decoder.frames());
      metrics.putLong(PREFIX + "dropped", renderer.dropped());
    }
  }
}
