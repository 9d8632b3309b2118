package dev.droidproof.host.audio;

import java.util.HashMap;
import java.util.Map;

/**
 * AudioFlinger's mixer, for an output that nobody hears but through a session's effect. It has no thread. Whoever is about
 * to change or read something first has it mix the periods that have come due, so a busy machine leaves no holes in the
 * sound, and a session with no effect costs nothing. Its monitor guards its sessions, their voices and their effects.
 */
public final class Mixer {

  public static final Mixer OUTPUT = new Mixer();
  /** AudioFlinger's normal mixer takes at least 20 ms at a time. */
  public static final long PERIOD_NANOS = 20_000_000;
  static final int RATE = 48_000;
  static final int PERIOD_FRAMES = 960;
  /** A period is mixed as it begins, so its end is heard this much later. */
  static final int LATENCY_MS = 20;

  /** The lowest three bits of an id say what it is for, and 1 is a session. */
  private static final int ID_STEP = 8;

  private final Map<Integer, Session> sessions = new HashMap<>();
  private int lastSessionId = 1;

  private Mixer() {}

  public synchronized int newSessionId() {
    lastSessionId += ID_STEP;
    return lastSessionId;
  }

  /** Mixes all that is due, and returns the time. */
  synchronized long catchUp() {
    long now = System.nanoTime();
    sessions.values().forEach(session -> session.mixUntil(now));
    sessions.values().removeIf(Session::isUnused);
    return now;
  }

  /** It lasts for as long as it has a voice or an effect. */
  synchronized Session session(int id) {
    long now = catchUp();
    return sessions.computeIfAbsent(id, absent -> new Session(now));
  }
}
