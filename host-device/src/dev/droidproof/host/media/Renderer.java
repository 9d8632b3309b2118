package dev.droidproof.host.media;

import dev.droidproof.host.graphics.BufferQueue;
import dev.droidproof.host.process.Fault;
import java.util.ArrayList;
import java.util.List;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Decodes a clip's tracks and presents each frame when its time comes. Sound is decoded, and goes nowhere. */
final class Renderer implements AutoCloseable {

  /** Android drops a video frame that is later than this. */
  private static final long TOO_LATE_US = 40_000;
  private static final long FAULT_DELAYS_VIDEO_NANOS = 500_000_000;
  private static final long STARTING_POLL_US = 10_000;

  private final List<Decoder> decoders = new ArrayList<>();
  private final List<MediaException> failures = new ArrayList<>();
  private final VideoOutput output;
  private long startUs;
  private boolean showedSinceFlush;
  private boolean hasSurface;
  private long videoStartsAtNanos = System.nanoTime();
  private volatile long frames;
  private volatile long dropped;

  Renderer(PacketFeed feed) {
    PacketFeed.Contents contents = feed.contents();
    output = contents.video() == null ? null : new VideoOutput(contents.video());
    for (Track track : new Track[] { contents.video(), contents.audio() }) {
      try {
        if (track != null) {
          decoders.add(Decoder.open(track, feed));
        }
      } catch (MediaException e) {
        failures.add(e);
      }
    }
  }

  List<Decoder> decoders() {
    return decoders;
  }

  /** Why a track cannot be played; null if all can. */
  MediaException failure() {
    return failures.isEmpty() ? null : failures.getFirst();
  }

  /** Android makes a video decoder when playback first has a surface, and keeps it from one surface to the next. */
  void setHasSurface(boolean has) {
    if (has && !hasSurface && Fault.SLOW_DEVICE.isInjected()) {
      videoStartsAtNanos = System.nanoTime() + FAULT_DELAYS_VIDEO_NANOS;
    }
    hasSurface = has;
  }

  boolean isVideoStarting() {
    return decoders.stream().anyMatch(this::isStarting);
  }

  /** Forgets what was decoded. Frames before the given time will be decoded but not presented. */
  void flush(long fromUs) {
    decoders.forEach(Decoder::flush);
    startUs = fromUs;
    showedSinceFlush = false;
  }

  /** Whether every track has its next frame decoded, or has ended. Sound does not wait for a video decoder to start. */
  boolean isReady() {
    boolean ready = true;
    for (Decoder decoder : decoders) {
      ready &= next(decoder) != null || decoder.isFinished() || (isStarting(decoder) && decoders.size() > 1);
    }
    return ready;
  }

  boolean isFinished() {
    return decoders.stream().allMatch(Decoder::isFinished);
  }

  /** Presents the first picture after a flush whatever its time, and says whether it did. */
  boolean showFirstPicture(BufferQueue surface) {
    Decoder video = output == null || decoders.isEmpty() ? null : decoders.getFirst();
    if (showedSinceFlush || surface == null || video == null || !video.track().isVideo() || next(video) == null) {
      return false;
    }
    present(video, surface, false);
    showedSinceFlush = true;
    return true;
  }

  /** Presents what is due, and returns the media time at which there will be more to do. */
  long presentDue(MediaClock clock, BufferQueue surface) {
    long nextUs = Long.MAX_VALUE;
    for (Decoder decoder : decoders) {
      AVFrame frame = next(decoder);
      while (frame != null && frame.pts() <= clock.nowUs()) {
        present(decoder, surface, clock.nowUs() - frame.pts() > TOO_LATE_US * clock.speed());
        frame = next(decoder);
      }
      if (isStarting(decoder)) {
        nextUs = Math.min(nextUs, clock.nowUs() + STARTING_POLL_US);
      } else if (!decoder.isFinished()) {
        // A track that has run dry is looked at again at once, so that the clock stops.
        nextUs = Math.min(nextUs, frame == null ? clock.nowUs() : frame.pts());
      }
    }
    return isFinished() ? endUs() : nextUs;
  }

  long endUs() {
    return decoders.stream().mapToLong(Decoder::endUs).max().orElse(0);
  }

  long frames() {
    return frames;
  }

  long dropped() {
    return dropped;
  }

  private boolean isStarting(Decoder decoder) {
    return decoder.track().isVideo() && System.nanoTime() < videoStartsAtNanos;
  }

  private AVFrame next(Decoder decoder) {
    if (isStarting(decoder)) {
      return null;
    }
    AVFrame frame = decoder.peek();
    while (frame != null && frame.pts() < startUs) {
      decoder.consume();
      frame = decoder.peek();
    }
    return frame;
  }

  private void present(Decoder decoder, BufferQueue surface, boolean late) {
    if (decoder.track().isVideo() && surface != null) {
      frames++;
      if (late) {
        dropped++;
      } else {
        output.show(decoder.peek(), frames, surface);
      }
    }
    decoder.consume();
  }

  @Override
  public void close() {
    decoders.forEach(Decoder::close);
    if (output != null) {
      output.close();
    }
  }
}
