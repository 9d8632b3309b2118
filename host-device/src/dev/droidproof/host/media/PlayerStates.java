package dev.droidproof.host.media;

import android.media.MediaPlayer;
import dev.droidproof.host.audio.Voice;
import dev.droidproof.host.graphics.BufferQueue;
import java.util.List;
import java.util.function.Consumer;

/**
 * MediaPlayer's state machine, which on Android is native code in the app's process. A call returns a {@link Status};
 * what an app sees of a bad one is decided by {@link HostMediaPlayer}.
 */
final class PlayerStates {

  private enum State {
    IDLE,
    INITIALIZED,
    PREPARING,
    PREPARED,
    STARTED,
    PAUSED,
    STOPPED,
    COMPLETED,
    ERROR,
  }

  private record Seek(int targetMs, int mode) {}

  private static final float SLOWEST = 0.01f;
  private static final float FASTEST = 20;

  private final PlayerSettings settings;
  private final Consumer<Event> app;
  private State state = State.IDLE;
  private Engine engine;
  private boolean engineWasReset;
  private PlayerStates next;
  private boolean looping;
  private boolean blockedInPrepare;
  private int prepareStatus;
  private Seek seekUnderWay;
  private Seek seekWanted;
  private int videoWidth;
  private int videoHeight;

  PlayerStates(PlayerSettings settings, Consumer<Event> app) {
    this.settings = settings;
    this.app = app;
  }

  /** A null source is one that the media server refused. */
  synchronized int setSource(ByteSource source) {
    if (!isIn(State.IDLE, State.ERROR)) {
      if (source != null) {
        source.close();
      }
      return Status.INVALID_OPERATION;
    }
    dropEngine();
    if (source == null) {
      return Status.UNKNOWN;
    }
    engine = new Engine(source, settings.newOutput(), this::onEngineEvent);
    engineWasReset = false;
    state = State.INITIALIZED;
    return Status.OK;
  }

  synchronized int prepareAsync() {
    if (engine == null || !isIn(State.INITIALIZED, State.STOPPED)) {
      return Status.INVALID_OPERATION;
    }
    state = State.PREPARING;
    if (engineWasReset) {
      return Status.INVALID_OPERATION;
    }
    engine.prepare();
    return Status.OK;
  }

  /** As on Android, a call in the wrong state leaves the player marked as busy. */
  synchronized int prepare() throws InterruptedException {
    if (blockedInPrepare) {
      return Status.ALREADY;
    }
    blockedInPrepare = true;
    int status = prepareAsync();
    while (status == Status.OK && blockedInPrepare) {
      wait();
    }
    return status == Status.OK ? prepareStatus : status;
  }

  synchronized int start() {
    if (!isPrepared()) {
      return Status.INVALID_OPERATION;
    }
    if (state != State.STARTED) {
      state = State.STARTED;
      engine.setLooping(looping);
      engine.start();
    }
    return Status.OK;
  }

  synchronized int pause() {
    if (state == State.STARTED) {
      engine.pause();
      state = State.PAUSED;
    }
    return isIn(State.PAUSED, State.COMPLETED) ? Status.OK : Status.INVALID_OPERATION;
  }

  synchronized int stop() {
    if (isPrepared()) {
      engine.pause();
      state = State.STOPPED;
    }
    return state == State.STOPPED ? Status.OK : Status.INVALID_OPERATION;
  }

  /** While one seek is under way only the latest request is kept. */
  synchronized int seek(int targetMs, int mode) {
    if (!isPrepared()) {
      return Status.INVALID_OPERATION;
    }
    if (durationMs() < 0) {
      return Status.UNKNOWN;
    }
    seekWanted = new Seek(Math.clamp(targetMs, 0, durationMs()), mode);
    if (seekUnderWay == null) {
      beginSeek();
    }
    return Status.OK;
  }

  /** A player that went wrong before it had a source stays in the error state. */
  synchronized void reset() {
    looping = false;
    if (state != State.IDLE) {
      finishPrepare(Status.OK);
      state = engine == null ? state : State.IDLE;
      dropEngine();
    }
  }

  synchronized void setLooping(boolean loop) {
    looping = loop;
    if (engine != null) {
      engine.setLooping(loop);
    }
  }

  synchronized boolean isLooping() {
    return engine != null && looping;
  }

  synchronized boolean isPlaying() {
    return engine != null && engine.isPlaying();
  }

  /** The media server resets a player whose surface has another producer, and tells nobody. */
  synchronized void setSurface(BufferQueue surface) {
    if (engine != null && !engine.setSurface(surface)) {
      engine.pause();
      engineWasReset = true;
    }
  }

  /** A speed above 0 also starts a prepared player, and 0 pauses a started one. */
  synchronized int setRate(float speed, float pitch) {
    if (engine == null || state == State.STOPPED) {
      return speed < 0 ? Status.BAD_VALUE : Status.INVALID_OPERATION;
    }
    // AudioTrack makes the pitch by its sample rate, and stretches the sound by what is left of the speed.
    float stretch = speed / pitch;
    if (speed != 0 && !(stretch >= SLOWEST && stretch <= FASTEST && pitch <= Voice.HIGHEST_PITCH)) {
      return Status.BAD_VALUE;
    }
    engine.sound().setPitch(pitch);
    if (speed == 0) {
      pause();
    } else {
      engine.setSpeed(speed);
      start();
    }
    return Status.OK;
  }

  int setNext(PlayerStates following) {
    boolean isReady = following == null || following.isWaitingToStart();
    Engine nextEngine = following == null ? null : following.engine();
    synchronized (this) {
      if (engine == null) {
        return Status.NO_INIT;
      }
      if (isReady) {
        next = following;
        engine.sound().setNext(nextEngine == null ? null : nextEngine.sound());
      }
      return isReady ? Status.OK : Status.INVALID_OPERATION;
    }
  }

  /** Null while there is no source. */
  synchronized Engine engine() {
    return engine;
  }

  synchronized boolean isIdle() {
    return state == State.IDLE;
  }

  synchronized boolean acceptsRequests() {
    return engine != null && !isIn(State.IDLE, State.ERROR);
  }

  synchronized boolean hasDuration() {
    return isPrepared() || state == State.STOPPED;
  }

  synchronized int durationMs() {
    long durationUs = engine.contents().durationUs();
    return durationUs < 0 ? -1 : roundToMs(durationUs);
  }

  synchronized int positionMs() {
    return seekWanted == null ? roundToMs(engine.positionUs()) : seekWanted.targetMs();
  }

  synchronized int videoWidth() {
    return videoWidth;
  }

  synchronized int videoHeight() {
    return videoHeight;
  }

  /** How a call that declares no exception fails. */
  synchronized void reportError(int status) {
    if (engine != null || state == State.IDLE) {
      onEngineEvent(engine, new Event(Event.ERROR, status, 0));
    }
  }

  private synchronized void onEngineEvent(Engine sender, Event event) {
    if (sender != engine) {
      return;
    }
    switch (event.what()) {
      case Event.PREPARED -> {
        state = State.PREPARED;
        finishPrepare(Status.OK);
      }
      case Event.PLAYBACK_COMPLETE -> {
        state = looping ? state : State.COMPLETED;
        if (next != null) {
          // MediaPlayer's Java starts a player that is told this.
          next.app.accept(Event.info(MediaPlayer.MEDIA_INFO_STARTED_AS_NEXT, 0));
        }
      }
      case Event.SEEK_COMPLETE -> finishSeek();
      case Event.VIDEO_SIZE -> {
        videoWidth = event.first();
        videoHeight = event.second();
      }
      case Event.ERROR -> {
        state = State.ERROR;
        if (finishPrepare(event.first())) {
          return;
        }
      }
      default -> {
      }
    }
    app.accept(event);
  }

  /** Says whether a blocking prepare takes the result. */
  private boolean finishPrepare(int status) {
    boolean wasBlocked = blockedInPrepare;
    blockedInPrepare = false;
    prepareStatus = status;
    notifyAll();
    return wasBlocked;
  }

  private void beginSeek() {
    seekUnderWay = seekWanted;
    engine.seek(seekWanted.targetMs() * 1000L, seekWanted.mode(), Event.SEEK_COMPLETE);
  }

  private void finishSeek() {
    if (seekWanted != null && !seekWanted.equals(seekUnderWay) && isPrepared()) {
      beginSeek();
    } else {
      seekWanted = null;
      seekUnderWay = null;
    }
  }

  private void dropEngine() {
    if (engine != null) {
      engine.close();
    }
    engine = null;
    next = null;
    seekWanted = null;
    seekUnderWay = null;
    videoWidth = 0;
    videoHeight = 0;
  }

  private synchronized boolean isWaitingToStart() {
    return isIn(State.PREPARED, State.PAUSED, State.COMPLETED);
  }

  synchronized boolean isPrepared() {
    return isIn(State.PREPARED, State.STARTED, State.PAUSED, State.COMPLETED);
  }

  private boolean isIn(State... states) {
    return List.of(states).contains(state);
  }

  private static int roundToMs(long micros) {
    return (int) ((micros + 500) / 1000);
  }
}
