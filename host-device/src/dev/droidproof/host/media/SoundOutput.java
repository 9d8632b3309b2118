package dev.droidproof.host.media;

import dev.droidproof.host.audio.Mixer;
import dev.droidproof.host.audio.SampleQueue;
import dev.droidproof.host.audio.Voice;
import dev.droidproof.host.process.Fault;
import java.util.function.Supplier;

/** A player's way into the mixer, as AudioOutput is in the media server. Its voice goes wherever the player's clock does. */
final class SoundOutput implements MediaClock.Follower {

  private static final float FAULT_PITCH = Fault.WRONG_PITCH.isInjected() ? (float) Math.pow(2, 2 / 12.0) : 1;
  private static final float FAULT_VOLUME = Fault.SILENCE.isInjected() ? 0 : 1;
  /** Containers round their times, so a piece that is this near the end of the last one follows straight on. */
  private static final long JITTER_US = 30_000;
  private static final double MICROS_PER_SECOND = 1e6;

  record Format(int rate, int channels) {}

  /** What the player before this one left playing. */
  private record Legacy(int sessionId, Format format, long endsAtNanos) {}

  private int sessionId;
  private float left = 1;
  private float right = 1;
  private float pitch = 1;
  private long anchorUs;
  private long anchorNanos;
  private float rate;
  private Format format;
  private SampleQueue queue;
  private Voice voice;
  private boolean playsOut;
  private boolean closed;
  private SoundOutput next;
  private Legacy legacy;

  SoundOutput(int sessionId) {
    this.sessionId = sessionId == 0 ? Mixer.OUTPUT.newSessionId() : sessionId;
  }

  @Override
  public synchronized void follow(long timeUs, long atNanos, float newRate) {
    anchorUs = timeUs;
    anchorNanos = atNanos;
    rate = newRate;
    if (voice != null && !playsOut) {
      voice.play(frameAt(timeUs), atNanos, newRate);
    }
  }

  synchronized void setVolume(float newLeft, float newRight) {
    left = newLeft;
    right = newRight;
    if (voice != null) {
      voice.setVolume(left * FAULT_VOLUME, right * FAULT_VOLUME);
    }
  }

  synchronized void setPitch(float newPitch) {
    pitch = newPitch;
    if (voice != null) {
      voice.setPitch(pitch * FAULT_PITCH);
    }
  }

  synchronized float pitch() {
    return pitch;
  }

  synchronized void setNext(SoundOutput following) {
    next = following;
  }

  synchronized boolean hasNext() {
    return next != null;
  }

  /** The first sound after a flush sets the format. Returns the one in which to write. */
  synchronized Format open(Format wanted) {
    if (queue == null) {
      format = wanted;
      queue = new SampleQueue(wanted.rate(), Math.min(wanted.channels(), 2));
      // An AudioTrack that is handed on stays in the session that it was made in.
      sessionId = legacy != null && legacy.format().equals(wanted) ? legacy.sessionId() : sessionId;
      voice = closed ? null : new Voice(sessionId, queue);
      setVolume(left, right);
      setPitch(pitch);
      follow(anchorUs, anchorNanos, rate);
    }
    return new Format(queue.rate(), queue.channels());
  }

  /** Only the engine's thread writes. It may be slow to get the samples, so it holds no lock here meanwhile. */
  void write(long timeUs, int frames, Supplier<float[]> samples) {
    SampleQueue heard;
    synchronized (this) {
      if (voice == null) {
        return;
      }
      boolean followsOn = queue.end() != 0 && Math.abs(timeUs - writtenUs()) < JITTER_US;
      queue.put(followsOn ? queue.end() : frameAt(timeUs), frames, samples);
      voice.trim();
      heard = voice.isHeard() ? queue : null;
    }
    if (heard != null) {
      heard.fetch();
    }
  }

  /** When the sound so far ends. */
  synchronized long writtenUs() {
    return queue == null ? 0 : Math.round((queue.end() * MICROS_PER_SECOND) / queue.rate());
  }

  /** What was written beyond this is the encoder's padding. */
  synchronized void endAt(long timeUs) {
    if (queue != null) {
      queue.cutAt(frameAt(timeUs));
    }
  }

  /**
   * The soonest that the clock may start, after a player that is still heard. An AudioTrack of another format is left to
   * run dry, and the new one misses a period.
   */
  synchronized long takeStartNanos() {
    Legacy before = legacy;
    legacy = null;
    if (before == null) {
      return System.nanoTime();
    }
    return before.endsAtNanos() + (before.format().equals(format) ? 0 : Mixer.PERIOD_NANOS);
  }

  /** The clip is complete. What is left of it is still heard, unless a next player has an AudioTrack of its own. */
  void finish() {
    SoundOutput heir;
    Legacy tail;
    Voice last;
    synchronized (this) {
      playsOut = true;
      if (next == null || voice == null) {
        return;
      }
      heir = next;
      last = voice;
      voice = null;
      tail = new Legacy(sessionId, format, last.abandon());
      format = null;
    }
    if (!heir.inherit(tail)) {
      last.close();
    }
  }

  synchronized void flush() {
    if (voice != null) {
      voice.close();
    }
    voice = null;
    queue = null;
    playsOut = false;
  }

  /** Silent from now on, though the engine's thread may still write. */
  synchronized void close() {
    closed = true;
    flush();
  }

  private synchronized boolean inherit(Legacy tail) {
    boolean isFree = format == null && !closed;
    legacy = isFree ? tail : null;
    return isFree;
  }

  private long frameAt(long timeUs) {
    return Math.round((timeUs * (double) queue.rate()) / MICROS_PER_SECOND);
  }
}
