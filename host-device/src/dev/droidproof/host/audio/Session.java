package dev.droidproof.host.audio;

import java.util.ArrayList;
import java.util.List;

/** An audio session: its voices are summed, each at its volume, and the sum goes through its effect. */
final class Session {

  /** Silence goes through the effect until the output stands by or, with no voice left, for the effect's tail. */
  private static final long STANDBY_NANOS = 3_000_000_000L;
  private static final long TAIL_NANOS = 1_000_000_000L;
  /** An effect remembers nothing older. */
  private static final int PERIODS_REMEMBERED = VisualizerEffect.RING_FRAMES / Mixer.PERIOD_FRAMES + 1;

  final List<Voice> voices = new ArrayList<>();
  /** Null if there is none. */
  VisualizerEffect effect;

  private long nextPeriodNanos;
  private long lastSoundNanos;

  Session(long now) {
    nextPeriodNanos = now;
    lastSoundNanos = now - STANDBY_NANOS;
  }

  boolean isUnused() {
    return voices.isEmpty() && effect == null;
  }

  boolean isHeard() {
    return effect != null && effect.enabled;
  }

  /**
   * When a voice that asks to start at that time can. Beside another it waits for the next period. Alone it begins one,
   * as when an output wakes, which keeps it in step with its player's clock.
   */
  long admit(long startNanos) {
    if (startNanos < nextPeriodNanos && voices.stream().noneMatch(voice -> voice.isSounding(nextPeriodNanos))) {
      nextPeriodNanos = startNanos;
    }
    return Math.max(startNanos, nextPeriodNanos);
  }

  void mixUntil(long now) {
    long due = Math.floorDiv(now - nextPeriodNanos, Mixer.PERIOD_NANOS) + 1;
    long skipped = Math.max(due - (isHeard() ? PERIODS_REMEMBERED : 0), 0);
    if (skipped > 0 && voices.stream().anyMatch(voice -> voice.isSounding(nextPeriodNanos))) {
      lastSoundNanos = nextPeriodNanos + skipped * Mixer.PERIOD_NANOS;
    }
    nextPeriodNanos += skipped * Mixer.PERIOD_NANOS;
    while (nextPeriodNanos <= now) {
      mixPeriod();
      nextPeriodNanos += Mixer.PERIOD_NANOS;
    }
    voices.removeIf(voice -> voice.isSpent(nextPeriodNanos));
  }

  private void mixPeriod() {
    float[] sum = new float[Mixer.PERIOD_FRAMES * 2];
    for (Voice voice : voices) {
      if (voice.isSounding(nextPeriodNanos)) {
        voice.addTo(sum, nextPeriodNanos);
        lastSoundNanos = nextPeriodNanos;
      }
    }
    if (nextPeriodNanos - lastSoundNanos < (voices.isEmpty() ? TAIL_NANOS : STANDBY_NANOS)) {
      effect.process(sum, nextPeriodNanos);
    }
  }
}
