package dev.droidproof.host.audio;

/** One of the mixer's inputs, which AudioFlinger calls a track. Time says where in its sound it is. */
public final class Voice implements AutoCloseable {

  public static final float HIGHEST_PITCH = 256;

  private static final double NANOS_PER_SECOND = 1e9;
  /** A voice goes back by a period when it resumes, and a little more to change its speed. */
  private static final double KEPT_SECONDS = 0.25;

  private final Mixer mixer = Mixer.OUTPUT;
  private final Session session;
  private final SampleQueue sound;
  private final Stretcher stretcher;
  private final float[] volume = { 1, 1 };
  private float[] lastVolume;
  private double anchorFrame;
  private long anchorNanos;
  private float speed;
  private float pitch = 1;
  private boolean abandoned;

  public Voice(int sessionId, SampleQueue sound) {
    this.sound = sound;
    stretcher = new Stretcher(sound);
    synchronized (mixer) {
      session = mixer.session(sessionId);
      session.voices.add(this);
    }
  }

  /** It is at that frame at that time, which may be still to come, and goes on at that speed. 0 holds it there. */
  public void play(double frame, long atNanos, float newSpeed) {
    synchronized (mixer) {
      mixer.catchUp();
      boolean starts = speed == 0 && newSpeed > 0;
      anchorNanos = starts ? session.admit(atNanos) : atNanos;
      anchorFrame = frame;
      speed = newSpeed;
      if (starts) {
        stretcher.restart();
        lastVolume = null;
      }
    }
  }

  /** AudioTrack refuses one that its resampler cannot make. */
  public void setPitch(float newPitch) {
    synchronized (mixer) {
      mixer.catchUp();
      pitch = newPitch > 0 && newPitch <= HIGHEST_PITCH ? newPitch : pitch;
    }
  }

  /** AudioTrack refuses a level that is not from 0 to 1. */
  public void setVolume(float left, float right) {
    synchronized (mixer) {
      mixer.catchUp();
      if (left >= 0 && left <= 1 && right >= 0 && right <= 1) {
        volume[0] = left;
        volume[1] = right;
      }
    }
  }

  public boolean isHeard() {
    synchronized (mixer) {
      return session.isHeard();
    }
  }

  /** Frees what has been played. */
  public void trim() {
    synchronized (mixer) {
      double position = Math.max(frameAt(mixer.catchUp()), anchorFrame);
      sound.dropBefore((long) (position - KEPT_SECONDS * sound.rate()));
    }
  }

  /** Lets it play what it has, and then go. Returns when that will be. */
  public long abandon() {
    synchronized (mixer) {
      long now = mixer.catchUp();
      abandoned = true;
      return speed == 0 ? now : anchorNanos + Math.round((sound.end() - anchorFrame) / framesPerNano());
    }
  }

  @Override
  public void close() {
    synchronized (mixer) {
      mixer.catchUp();
      session.voices.remove(this);
    }
  }

  boolean isSounding(long periodNanos) {
    return speed > 0 && frameAt(periodNanos) < sound.end();
  }

  boolean isSpent(long periodNanos) {
    return abandoned && !isSounding(periodNanos);
  }

  /** A change of volume is spread over the period. */
  void addTo(float[] sum, long periodNanos) {
    long waiting = Math.max(Math.ceilDiv((anchorNanos - periodNanos) * Mixer.PERIOD_FRAMES, Mixer.PERIOD_NANOS), 0);
    if (waiting >= Mixer.PERIOD_FRAMES) {
      return;
    }
    float[] period = stretcher.period(frameAt(periodNanos), speed, pitch);
    float[] from = lastVolume == null ? volume : lastVolume;
    for (int i = (int) waiting * 2; i < sum.length; i++) {
      int side = i % 2;
      sum[i] += period[i] * (from[side] + ((volume[side] - from[side]) * (i / 2)) / Mixer.PERIOD_FRAMES);
    }
    lastVolume = volume.clone();
  }

  private double frameAt(long nanos) {
    return anchorFrame + (nanos - anchorNanos) * framesPerNano();
  }

  private double framesPerNano() {
    return ((double) speed * sound.rate()) / NANOS_PER_SECOND;
  }
}
