package dev.droidproof.host.media;

import android.media.MediaPlayer;
import dev.droidproof.host.graphics.BufferQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Decodes a clip's tracks and presents each frame when its time comes. Sound goes out ahead of its time. */
final class Renderer implements AutoCloseable {

  /** Android drops a video frame that is later than this. */
  private static final long TOO_LATE_US = 40_000;

  private final PacketFeed feed;
  private final MediaClock clock;
  private final SoundRenderer sound;
  private final Consumer<Event> events;
  private final Track videoTrack;
  private final VideoOutput output;
  private final List<Decoder> decoders = new ArrayList<>();
  private final Decoder audio;
  private Decoder video;
  private BufferQueue surface;
  private MediaException failure;
  private long startUs;
  private boolean showedSinceFlush;
  private boolean renderingReported;
  private long presented;
  private long dropped;

  Renderer(PacketFeed feed, MediaClock clock, SoundOutput soundOutput, BufferQueue surface, Consumer<Event> events) {
    this.feed = feed;
    this.clock = clock;
    sound = new SoundRenderer(soundOutput, clock, feed.contents().score());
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
    sound.flush();
    startUs = fromUs;
    showedSinceFlush = false;
    pause();
    if (audio != null) {
      // This opens the output, as even a seek before the start does on Android.
      next(audio);
    }
  }

  void pause() {
    sound.pause();
  }

  /** Whether every track has its next frame decoded, or has ended. Sound does not wait for a video decoder to start. */
  boolean isReady() {
    boolean ready = true;
    for (Decoder decoder : decoders) {
      boolean canWait = decoder == audio ? sound.hasSoundLeft() : decoder.isStarting() && audio != null;
      ready &= next(decoder) != null || decoder.isFinished() || canWait;
    }
    return ready;
  }

  /** Fills the output, as is done before the clock starts. */
  void loadSound() {
    if (audio != null) {
      sound.fill(audio);
    }
  }

  /** Presents the first picture after a flush, whatever its time. */
  void showFirstPicture() {
    if (!showedSinceFlush && video != null && next(video) != null) {
      present(false);
    }
  }

  /** Presents what is due, and returns the nanoseconds until there is more to do: negative at the end of the clip. */
  long presentDue() {
    long presentedBefore = presented;
    showFirstPicture();
    long waitNanos = -1;
    for (Decoder decoder : decoders) {
      long dueNanos = decoder == audio ? sound.play(audio) : showPictures();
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

  private long showPictures() {
    AVFrame frame = next(video);
    while (frame != null && frame.pts() <= clock.nowUs()) {
      present(clock.nowUs() - frame.pts() > TOO_LATE_US * clock.speed());
      frame = next(video);
    }
    video.takeAhead(clock.nowUs());
    if (frame != null) {
      return clock.nanosUntil(frame.pts());
    }
    if (video.isFinished()) {
      return clock.nowUs() >= video.endUs() ? -1 : clock.nanosUntil(video.endUs());
    }
    // A track that has run dry is looked at again at once, so that the clock stops.
    return video.isStarting() ? Long.MAX_VALUE : 0;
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
    while (frame != null && decoder.lastUs() < startUs) {
      decoder.consume();
      frame = decoder.peek();
    }
    if (frame != null && decoder == audio) {
      sound.open(frame);
    }
    return frame;
  }

  private void present(boolean late) {
    presented++;
    if (late && showedSinceFlush) {
      dropped++;
    } else {
      output.show(video.peek(), presented, surface);
    }
    showedSinceFlush = true;
    video.consume();
  }

  @Override
  public void close() {
    decoders.forEach(Decoder::close);
    sound.close();
    if (output != null) {
      output.close();
    }
  }
}
