package dev.droidproof.host.media;

/** Media time, which follows real time at the playback speed while it runs. There is no audio device to pace it. */
final class MediaClock {

  private long anchorUs;
  private long anchorNanos = System.nanoTime();
  private float speed = 1;
  private long limitUs = Long.MAX_VALUE;
  private boolean running;
  private boolean changed;
  private long earlierRunningNanos;

  synchronized long nowUs() {
    return Math.min(anchorUs + (long) (((System.nanoTime() - anchorNanos) / 1000.0) * rate()), limitUs);
  }

  /** While it runs. 0 for a time that has passed. */
  synchronized long nanosUntil(long timeUs) {
    return (long) Math.max(((timeUs - nowUs()) * 1000.0) / speed, 0);
  }

  /** It goes no further than this, until it is next set. */
  synchronized void setLimit(long timeUs) {
    limitUs = timeUs;
  }

  synchronized float rate() {
    return running ? speed : 0;
  }

  synchronized float speed() {
    return speed;
  }

  synchronized void set(long timeUs) {
    earlierRunningNanos = runningNanos();
    anchorUs = timeUs;
    limitUs = Long.MAX_VALUE;
    anchorNanos = System.nanoTime();
    changed = true;
  }

  /** How long it has run for in all, in real time. */
  synchronized long runningNanos() {
    return earlierRunningNanos + (running ? System.nanoTime() - anchorNanos : 0);
  }

  /** Whether it has jumped, started, stopped or changed speed since this was last asked. */
  synchronized boolean takeChange() {
    boolean was = changed;
    changed = false;
    return was;
  }

  synchronized void setSpeed(float newSpeed) {
    set(nowUs());
    speed = newSpeed;
  }

  /** Says whether that was a change. */
  synchronized boolean setRunning(boolean run) {
    if (run == running) {
      return false;
    }
    set(nowUs());
    running = run;
    return true;
  }
}
