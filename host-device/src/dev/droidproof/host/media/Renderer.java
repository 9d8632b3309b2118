package dev.droidproof.host.media;

import android.media.MediaPlayer;
import dev.droidproof.host.graphics.BufferQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Decodes a clip's tracks and presents each frame when its time comes. Sound is decoded, and goes nowhere. */
final class Renderer implements AutoCloseable {

  /** Android drops a video frame that is later than this. */
  private static final long TOO_LATE_US = 40_000;
  /** The sound that waits in the AudioTrack. */
  private static final long AUDIO_TRACK_US = 500_000;
  private static final long NOT_YET = Long.MAX_VALUE;

  private final PacketFeed feed;
  private final Consumer<Event> events;
  private final Track videoTrack;
  private final VideoOutput output;
  private final List<Decoder> decoders = new ArrayList<>();
  private final Decoder audio;
  private Decoder video;
  private BufferQueue surface;
  private MediaException failure;
  private long startUs;
  private long soundEndsAtNanos = NOT_YET;
  private boolean showedSinceFlush;
  private boolean renderingReported;
  private long presented;
  private long dropped;

  Renderer(PacketFeed feed, BufferQueue surface, Consumer<Event> events) {
    this.feed = feed;
    this.events = events;
    videoTrack = feed.contents().video();
    output = videoTrack == null ? null : new VideoOutput(videoTrack, events);
    audio = open(feed.contents().audio());
    setSurface(surface);
  }

  /** There is a video decoder only while there is a surface, and it is kept from one to the next. Says if it made one. */
  boolean setSurface(BufferQueue next) {
    boolean isFirst = surface == null && next != null;
    surface = next;
    if (next == null && video != null) {
      decoders.remove(video);
      video.close();
      video = null;
    } else if (isFirst) {
      video = open(videoTrack);
      dropped = 0;
      if (failure != null && !decoders.isEmpty()) {
        int info = video == null ? MediaPlayer.MEDIA_INFO_VIDEO_NOT_PLAYING : MediaPlayer.MEDIA_INFO_AUDIO_NOT_PLAYING;
        events.accept(Event.info(info, failure.status));
      }
    }
    return isFirst && video != null;
  }

  List<Decoder> decoders() {
    return decoders;
  }

  /** Why a track cannot be played; null if all can. */
  MediaException failure() {
    return failure;
  }

  boolean isVideoStarting() {
    return video != null && video.isStarting();
  }

  /** Forgets what was decoded. Frames before the given time will be decoded but not presented. */
  void flush(long fromUs) {
    decoders.forEach(Decoder::flush);
    startUs = fromUs;
    showedSinceFlush = false;
    pause();
  }

  void pause() {
    soundEndsAtNanos = NOT_YET;
  }

  /** Whether every track has its next frame decoded, or has ended. Sound does not wait for a video decoder to start. */
  boolean isReady() {
    boolean ready = true;
    for (Decoder decoder : decoders) {
      ready &= next(decoder) != null || decoder.isFinished() || (decoder.isStarting() && audio != null);
    }
    return ready;
  }

  /** Presents the first picture after a flush, whatever its time. */
  void showFirstPicture() {
    if (!showedSinceFlush && video != null && next(video) != null) {
      present(video, false);
    }
  }

  /** Presents what is due, and returns the nanoseconds until there is more to do: negative at the end of the clip. */
  long presentDue(MediaClock clock) {
    long presentedBefore = presented;
    showFirstPicture();
    long waitNanos = -1;
    for (Decoder decoder : decoders) {
      long dueNanos = presentDue(decoder, clock);
      waitNanos = waitNanos < 0 || dueNanos < 0 ? Math.max(waitNanos, dueNanos) : Math.min(waitNanos, dueNanos);
    }
    if (video == null && videoTrack != null) {
      feed.dropBefore(videoTrack, clock.nowUs());
    }
    if (presented > presentedBefore && !renderingReported) {
      renderingReported = true;
      events.accept(Event.info(MediaPlayer.MEDIA_INFO_VIDEO_RENDERING_START, 0));
    }
    boolean knowsEnd = decoders.stream().allMatch(Decoder::hasAllPackets);
    clock.setLimit(knowsEnd ? endUs() : Long.MAX_VALUE);
    return waitNanos;
  }

  long endUs() {
    return Math.max(startUs, decoders.stream().mapToLong(Decoder::endUs).max().orElse(0));
  }

  long dropped() {
    return dropped;
  }

  /** The same for one track. */
  private long presentDue(Decoder decoder, MediaClock clock) {
    AVFrame frame = next(decoder);
    while (frame != null && frame.pts() <= clock.nowUs()) {
      present(decoder, clock.nowUs() - frame.pts() > TOO_LATE_US * clock.speed());
      frame = next(decoder);
    }
    decoder.takeAhead(clock.nowUs() + (decoder == audio ? AUDIO_TRACK_US : 0));
    if (decoder == audio && audio.hasAllPackets()) {
      return untilSoundEnds(clock);
    }
    if (frame != null) {
      return clock.nanosUntil(frame.pts());
    }
    if (decoder.isFinished()) {
      return clock.nowUs() >= decoder.endUs() ? -1 : clock.nanosUntil(decoder.endUs());
    }
    // A track that has run dry is looked at again at once, so that the clock stops.
    return decoder.isStarting() ? Long.MAX_VALUE : 0;
  }

  /** Once the last sound is in the AudioTrack, Android waits for its length at normal speed, whatever the speed is. */
  private long untilSoundEnds(MediaClock clock) {
    long leftUs = Math.max(audio.endUs() - clock.nowUs(), 0);
    if (soundEndsAtNanos == NOT_YET) {
      if (leftUs > AUDIO_TRACK_US) {
        return clock.nanosUntil(audio.endUs() - AUDIO_TRACK_US);
      }
      soundEndsAtNanos = System.nanoTime() + leftUs * 1000;
    }
    return Math.max(soundEndsAtNanos - System.nanoTime(), -1);
  }

  /** Null if there is no such track, or it cannot be decoded. */
  private Decoder open(Track track) {
    if (track == null) {
      return null;
    }
    try {
      decoders.add(Decoder.open(track, feed));
      return decoders.getLast();
    } catch (MediaException e) {
      failure = e;
      return null;
    }
  }

  private AVFrame next(Decoder decoder) {
    AVFrame frame = decoder.peek();
    while (frame != null && frame.pts() < startUs) {
      decoder.consume();
      frame = decoder.peek();
    }
    return frame;
  }

  private void present(Decoder decoder, boolean late) {
    if (decoder == video) {
      presented++;
      if (late && showedSinceFlush) {
        dropped++;
      } else {
        output.show(decoder.peek(), presented, surface);
      }
      showedSinceFlush = true;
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
