package dev.droidproof.host.media;

import android.media.MediaPlayer;
import android.os.PersistableBundle;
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

  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long STARTING_POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(10);
  private static final int NO_EVENT = 0;

  private final ByteSource source;
  private final BiConsumer<Engine, Event> listener;
  private final SoundOutput sound;
  private final MediaClock clock;
  private final SyncSettings sync = new SyncSettings();
  private final Semaphore wakeUps = new Semaphore(0);
  private final List<Event> outbox = new ArrayList<>();

  private final TextSchedule texts = new TextSchedule(outbox);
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
  /** A seek before playback has begun is reported without waiting for a picture. */
  private boolean seekAwaitsPicture;
  private boolean closed;
  /** A paused player reports where it was told to go, and not the key frame that it landed on. Negative otherwise. */
  private volatile long heldPositionUs = -1;

  Engine(ByteSource source, SoundOutput sound, BiConsumer<Engine, Event> listener) {
    this.source = source;
    this.sound = sound;
    this.listener = listener;
    clock = new MediaClock(sound);
    buffering = Buffering.of(source, stats, outbox);
  }

  synchronized void prepare() {
    if (prepared) {
      seek(0, MediaPlayer.SEEK_PREVIOUS_SYNC, Event.PREPARED);
    } else {
      feed = new PacketFeed(source, wakeUps::release);
      Thread.ofPlatform().name("media-engine").start(this::run);
    }
  }

  synchronized void start() {
    if (atEnd) {
      seek(0, MediaPlayer.SEEK_PREVIOUS_SYNC, NO_EVENT);
    }
    sync.passToRenderer();
    playing = true;
    heldPositionUs = -1;
    wakeUps.release();
  }

  synchronized void pause() {
    playing = false;
    halt();
    wakeUps.release();
  }

  SoundOutput sound() {
    return sound;
  }

  SyncSettings sync() {
    return sync;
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
    sync.passToRenderer();
    atEnd = false;
    seeking = true;
    flushedForSeek = false;
    seekAwaitsPicture = renderer != null;
    eventAfterSeek = eventAfter == NO_EVENT ? eventAfterSeek : eventAfter;
    clock.stop();
    clock.set(targetUs);
    heldPositionUs = playing ? -1 : targetUs;
    feed.seek(targetUs, mode);
  }

  synchronized boolean isSelected(Track track) {
    return track == texts.track() || track == feed.contents().audio() || track == feed.contents().video();
  }

  /** Another track of sound or video needs a new decoder, which goes on from where the player is. */
  synchronized void select(Track track) {
    if (isSelected(track)) {
      return;
    }
    if (track.isText()) {
      texts.select(track, positionUs());
    } else {
      long fromUs = positionUs();
      feed.select(track);
      if (renderer != null) {
        halt();
        renderer.close();
        renderer = null;
      }
      if (!atEnd) {
        seek(fromUs, MediaPlayer.SEEK_CLOSEST, NO_EVENT);
      }
    }
    wakeUps.release();
  }

  /** Fails for any but the selected text. */
  synchronized boolean deselect(Track track) {
    boolean isShown = track == texts.track();
    if (isShown) {
      texts.select(null, 0);
    }
    return isShown;
  }

  synchronized void notifyAt(long timeUs) {
    texts.setAlarm(timeUs);
    wakeUps.release();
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
    // A new decoder needs a key frame, and the sound goes back to it too.
    if (renderer != null && renderer.setSurface(next) && !seeking && !atEnd) {
      seek(positionUs(), MediaPlayer.SEEK_PREVIOUS_SYNC, NO_EVENT);
    }
    wakeUps.release();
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
      sound.close();
    }
    wakeUps.release();
    source.close();
  }

  private void run() {
    try {
      for (long waitNanos = step(); waitNanos >= 0; waitNanos = step()) {
        takeEvents().forEach(event -> listener.accept(this, event));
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

  private synchronized List<Event> takeEvents() {
    List<Event> events = List.copyOf(outbox);
    outbox.clear();
    return events;
  }

  /** Does what can be done now, and returns how long to wait before looking again: negative, for ever. */
  private synchronized long step() {
    if (closed) {
      return -1;
    }
    long waitNanos = buffering == null || feed.contents() == null ? IDLE_NANOS : buffering.update(feed);
    if (!prepared) {
      finishPreparing();
    } else if (seeking) {
      finishSeeking();
    }
    if (prepared && !seeking && playing && (buffering == null || buffering.isFlowing())) {
      waitNanos = Math.min(waitNanos, play());
    } else if (renderer != null && !seeking) {
      halt();
      renderer.showFirstPicture();
    }
    if (prepared && !seeking) {
      waitNanos = Math.min(waitNanos, texts.sendDue(feed, clock));
    }
    if (clock.takeChange() && renderer != null) {
      outbox.add(Event.timeDiscontinuity(clock));
    }
    return renderer != null && renderer.isVideoStarting() ? Math.min(waitNanos, STARTING_POLL_NANOS) : waitNanos;
  }

  private void finishPreparing() {
    PacketFeed.Contents contents = feed.contents();
    if (contents == null || (buffering != null && !buffering.isFlowing())) {
      IOException failure = contents == null ? feed.failure() : buffering.failureToPrepare();
      if (failure != null && !atEnd) {
        fail(failure);
      }
      return;
    }
    prepared = true;
    if (buffering == null) {
      feed.readAhead();
    }
    if (contents.video() != null) {
      outbox.add(Event.videoSize(contents.video()));
    }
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
    if (seekAwaitsPicture && (!renderer.isReady() || renderer.isVideoStarting())) {
      return;
    }
    seeking = false;
    clock.set(landedUs);
    texts.restartAt(landedUs);
    if (eventAfterSeek != NO_EVENT) {
      outbox.add(Event.of(eventAfterSeek));
      eventAfterSeek = NO_EVENT;
    }
  }

  private long play() {
    if (renderer().decoders().isEmpty() && renderer.failure() != null) {
      fail(renderer.failure());
      return IDLE_NANOS;
    }
    // A silent video with no surface has no decoder, and nothing to drive its clock.
    if (renderer.decoders().isEmpty() || !renderer.isReady()) {
      halt();
      return IDLE_NANOS;
    }
    renderer.loadSound();
    if (clock.start(sound.takeStartNanos())) {
      outbox.add(Event.of(Event.STARTED));
    }
    long waitNanos = renderer.presentDue();
    if (waitNanos < 0) {
      finishPlaying();
    }
    return Math.max(waitNanos, 0);
  }

  private void halt() {
    if (clock.stop()) {
      renderer.pause();
    }
  }

  private void finishPlaying() {
    if (feed.failure() != null) {
      fail(feed.failure());
    } else if (looping) {
      seek(0, MediaPlayer.SEEK_PREVIOUS_SYNC, NO_EVENT);
    } else {
      sound.finish();
      pause();
      atEnd = true;
      clock.set(renderer.endUs());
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
      renderer = new Renderer(feed, clock, sound, surface, outbox::add);
    }
    return renderer;
  }
}
