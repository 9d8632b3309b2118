package dev.droidproof.host.media;

/** Media time, which follows real time at the playback speed while it runs. There is no audio device to pace it. */
final class MediaClock {

  private long anchorUs;
  private long anchorNanos = System.nanoTime();
  private float speed = 1;
  private boolean running;
  private boolean changed;
  private long earlierRunningNanos;

  synchronized long nowUs() {
    return anchorUs + (long) (((System.nanoTime() - anchorNanos) / 1000.0) * rate());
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
