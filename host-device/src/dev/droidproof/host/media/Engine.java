package dev.droidproof.host.media;

import android.media.MediaPlayer;
import android.os.PersistableBundle;
import android.os.SystemClock;
import dev.droidproof.host.graphics.BufferQueue;
import dev.droidproof.host.process.Fault;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;

/**
 * Plays one source, as NuPlayer does in the media server. Callers set what they want; the engine's own thread does it,
 * and reports events while it holds no lock.
 */
final class Engine {

  private static final long READ_AHEAD_US = 200_000;
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long STARTING_POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(10);
  private static final int NO_EVENT = 0;
  private static final long FAULT_DELAYS_PREPARE_MS = 200;

  private final ByteSource source;
  private final BiConsumer<Engine, Event> listener;
  private final MediaClock clock = new MediaClock();
  private final Semaphore wakeUps = new Semaphore(0);
  private final List<Event> outbox = new ArrayList<>();

  private final PlaybackStats stats = new PlaybackStats();
  /** Null for a local source. */
  private final Buffering buffering;

  private PacketFeed feed;
  private Renderer renderer;
  private BufferQueue surface;
  private boolean prepared;
  private boolean playing;
  private boolean atEnd;
  private boolean looping;
  private boolean seeking;
  private boolean flushedForSeek;
  private int eventAfterSeek;
  private boolean renderingReported;
  private boolean closed;
  /** A paused player reports where it was told to go, and not the key frame that it landed on. Negative otherwise. */
  private volatile long heldPositionUs = -1;

  Engine(ByteSource source, BiConsumer<Engine, Event> listener) {
    this.source = source;
    this.listener = listener;
    buffering = source instanceof HttpSource download ? new Buffering(download, stats, outbox) : null;
  }

  synchronized void prepare() {
    if (prepared) {
      seek(0, MediaPlayer.SEEK_PREVIOUS_SYNC, Event.PREPARED);
    } else {
      feed = new PacketFeed(source, buffering == null ? READ_AHEAD_US : Buffering.RESUME_MARK_US, wakeUps::release);
      Thread.ofPlatform().name("media-engine").start(this::run);
    }
  }

  synchronized void start() {
    if (atEnd) {
      seek(0, MediaPlayer.SEEK_PREVIOUS_SYNC, NO_EVENT);
    }
    playing = true;
    heldPositionUs = -1;
    wakeUps.release();
  }

  synchronized void pause() {
    playing = false;
    clock.setRunning(false);
    wakeUps.release();
  }

  void setSpeed(float speed) {
    clock.setSpeed(speed);
    wakeUps.release();
  }

  /** 0 once playback has begun and is paused. */
  synchronized float speed() {
    return renderer != null && !playing ? 0 : clock.speed();
  }

  synchronized PersistableBundle metrics() {
    return stats.report(source, contents(), renderer, clock);
  }

  synchronized void seek(long targetUs, int mode, int eventAfter) {
    atEnd = false;
    seeking = true;
    flushedForSeek = false;
    eventAfterSeek = eventAfter == NO_EVENT ? eventAfterSeek : eventAfter;
    clock.setRunning(false);
    clock.set(targetUs);
    heldPositionUs = playing ? -1 : targetUs;
    feed.seek(targetUs, mode);
  }

  synchronized void setLooping(boolean loop) {
    looping = loop;
  }

  /** Fails if the surface has another producer. */
  synchronized boolean setSurface(BufferQueue next) {
    if (next != null && !next.connect(this)) {
      return false;
    }
    if (surface != null && surface != next) {
      surface.disconnect(this);
    }
    surface = next;
    if (renderer != null) {
      renderer.setHasSurface(next != null);
    }
    return true;
  }

  synchronized boolean isPlaying() {
    return playing;
  }

  long positionUs() {
    long held = heldPositionUs;
    return held < 0 ? clock.nowUs() : held;
  }

  /** Null until the source has been opened. */
  synchronized PacketFeed.Contents contents() {
    return feed == null ? null : feed.contents();
  }

  void close() {
    synchronized (this) {
      closed = true;
      playing = false;
      setSurface(null);
    }
    wakeUps.release();
    source.close();
  }

  private void run() {
    if (Fault.SLOW_PREPARE.isInjected()) {
      SystemClock.sleep(FAULT_DELAYS_PREPARE_MS);
    }
    try {
      for (long waitNanos = step(); waitNanos >= 0; waitNanos = step()) {
        outbox.forEach(event -> listener.accept(this, event));
        outbox.clear();
        wakeUps.tryAcquire(waitNanos, TimeUnit.NANOSECONDS);
        wakeUps.drainPermits();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      if (renderer != null) {
        renderer.close();
      }
      feed.close();
    }
  }

  /** Does what can be done now, and returns how long to wait before looking again: negative, for ever. */
  private synchronized long step() {
    if (closed) {
      return -1;
    }
    if (!prepared) {
      finishPreparing();
    } else if (seeking) {
      finishSeeking();
    }
    long waitNanos = buffering == null || feed.contents() == null ? IDLE_NANOS : buffering.update(feed);
    if (prepared && !seeking && playing && (buffering == null || !buffering.isStalled())) {
      waitNanos = Math.min(waitNanos, play());
    }
    if (clock.takeChange() && renderer != null) {
      outbox.add(Event.timeDiscontinuity(clock));
    }
    return renderer != null && renderer.isVideoStarting() ? Math.min(waitNanos, STARTING_POLL_NANOS) : waitNanos;
  }

  private void finishPreparing() {
    PacketFeed.Contents contents = feed.contents();
    if (contents == null) {
      if (feed.failure() != null && !atEnd) {
        fail(feed.failure());
      }
      return;
    }
    if (buffering != null && !feed.holds(Buffering.INITIAL_MARK_US)) {
      return;
    }
    prepared = true;
    Track video = contents.video();
    outbox.add(
      new Event(Event.VIDEO_SIZE, video == null ? 0 : video.displayWidth(), video == null ? 0 : video.displayHeight())
    );
    outbox.add(Event.of(Event.PREPARED));
  }

  private void finishSeeking() {
    long landedUs = feed.landedUs();
    if (landedUs < 0) {
      return;
    }
    if (!flushedForSeek) {
      renderer().flush(landedUs);
      flushedForSeek = true;
    }
    if (!renderer.isReady() || renderer.isVideoStarting()) {
      return;
    }
    seeking = false;
    clock.set(landedUs);
    if (eventAfterSeek == Event.SEEK_COMPLETE) {
      showFirstPicture();
    }
    if (eventAfterSeek != NO_EVENT) {
      outbox.add(Event.of(eventAfterSeek));
      eventAfterSeek = NO_EVENT;
    }
  }

  private long play() {
    if (renderer().decoders().isEmpty()) {
      fail(renderer.failure());
      return IDLE_NANOS;
    }
    if (!renderer.isReady()) {
      if (clock.setRunning(false) && buffering != null) {
        buffering.stall();
      }
      return IDLE_NANOS;
    }
    showFirstPicture();
    if (clock.setRunning(true)) {
      outbox.add(Event.of(Event.STARTED));
    }
    long nextUs = renderer.presentDue(clock, surface);
    if (renderer.isFinished() && clock.nowUs() >= nextUs) {
      finishPlaying();
      return 0;
    }
    return (long) Math.clamp(((nextUs - clock.nowUs()) * 1000.0) / clock.speed(), 0, IDLE_NANOS);
  }

  private void showFirstPicture() {
    if (renderer.showFirstPicture(surface) && !renderingReported) {
      renderingReported = true;
      outbox.add(Event.info(MediaPlayer.MEDIA_INFO_VIDEO_RENDERING_START, 0));
    }
  }

  private void finishPlaying() {
    if (feed.failure() != null) {
      fail(feed.failure());
    } else if (looping) {
      seek(0, MediaPlayer.SEEK_PREVIOUS_SYNC, NO_EVENT);
    } else {
      pause();
      atEnd = true;
      clock.set(Math.max(renderer.endUs(), feed.landedUs()));
      if (!Fault.NO_COMPLETION.isInjected()) {
        outbox.add(Event.of(Event.PLAYBACK_COMPLETE));
      }
    }
  }

  private void fail(IOException cause) {
    pause();
    atEnd = true;
    Event error = new Event(Event.ERROR, MediaPlayer.MEDIA_ERROR_UNKNOWN, MediaException.statusOf(cause));
    stats.setError(error);
    outbox.add(error);
  }

  private Renderer renderer() {
    if (renderer == null) {
      renderer = new Renderer(feed);
      renderer.setHasSurface(surface != null);
      if (renderer.failure() != null && !renderer.decoders().isEmpty()) {
        boolean videoPlays = renderer.decoders().getFirst().track().isVideo();
        int info = videoPlays ? MediaPlayer.MEDIA_INFO_AUDIO_NOT_PLAYING : MediaPlayer.MEDIA_INFO_VIDEO_NOT_PLAYING;
        outbox.add(Event.info(info, renderer.failure().status));
      }
    }
    return renderer;
  }
}
