package dev.droidproof.host.media;

/** Media time, which follows real time at the playback speed while it runs. Sound and picture both go by it. */
final class MediaClock {

  interface Follower {
    /** The clock shows that time at that moment, which may be still to come, and goes on at that rate. */
    void follow(long timeUs, long atNanos, float rate);
  }

  private final Follower follower;
  private long anchorUs;
  private long anchorNanos = System.nanoTime();
  private float speed = 1;
  private long limitUs = Long.MAX_VALUE;
  private boolean running;
  private boolean changed;
  private long earlierRunningNanos;

  MediaClock(Follower follower) {
    this.follower = follower;
  }

  synchronized long nowUs() {
    return Math.min(anchorUs + (long) ((sinceAnchorNanos() / 1000.0) * rate()), limitUs);
  }

  /** While it runs. 0 for a time that has passed. */
  synchronized long nanosUntil(long timeUs) {
    long heldNanos = Math.max(anchorNanos - System.nanoTime(), 0);
    return (long) Math.max(heldNanos + ((timeUs - nowUs()) * 1000.0) / speed, 0);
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
    anchor(timeUs, System.nanoTime(), running, speed);
  }

  /** How long it has run for in all, in real time. */
  synchronized long runningNanos() {
    return earlierRunningNanos + (running ? sinceAnchorNanos() : 0);
  }

  /** Whether it has jumped, started, stopped or changed speed since this was last asked. */
  synchronized boolean takeChange() {
    boolean was = changed;
    changed = false;
    return was;
  }

  synchronized void setSpeed(float newSpeed) {
    anchor(nowUs(), Math.max(anchorNanos, System.nanoTime()), running, newSpeed);
  }

  /** It stays where it is until that moment. Says whether it had stopped. */
  synchronized boolean start(long atNanos) {
    if (running) {
      return false;
    }
    anchor(nowUs(), Math.max(atNanos, System.nanoTime()), true, speed);
    return true;
  }

  /** Says whether it was running. */
  synchronized boolean stop() {
    if (!running) {
      return false;
    }
    anchor(nowUs(), System.nanoTime(), false, speed);
    return true;
  }

  private void anchor(long timeUs, long atNanos, boolean run, float newSpeed) {
    earlierRunningNanos = runningNanos();
    anchorUs = timeUs;
    anchorNanos = atNanos;
    limitUs = Long.MAX_VALUE;
    running = run;
    speed = newSpeed;
    changed = true;
    follower.follow(timeUs, atNanos, rate());
  }

  private long sinceAnchorNanos() {
    return Math.max(System.nanoTime() - anchorNanos, 0);
  }
}
