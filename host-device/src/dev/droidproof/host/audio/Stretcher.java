package dev.droidproof.host.audio;

/**
 * Reads a sound at the mixer's rate, with its speed and its pitch apart. As in AudioTrack, the pitch is a change of
 * sample rate. The speed is then made up by leaving out or repeating whole waves, found by their likeness.
 */
final class Stretcher {

  /** How far from its due place the sound may be read. Twice this holds a whole wave of 50 Hz. */
  private static final int REACH = Mixer.RATE / 100;
  private static final int FADE = Mixer.RATE / 200;

  private final SampleQueue sound;
  /** Where the last period ended, in the sound's frames. */
  private double cursor = Double.NaN;

  Stretcher(SampleQueue sound) {
    this.sound = sound;
  }

  /** The next period does not go on from the last. */
  void restart() {
    cursor = Double.NaN;
  }

  /** One period, which is due to begin at that frame of the sound. */
  float[] period(double dueFrame, float speed, float pitch) {
    double step = ((double) pitch * sound.rate()) / Mixer.RATE;
    double from = speed == pitch || Double.isNaN(cursor) ? dueFrame : cursor;
    float[] fading = null;
    if (Math.abs(from - dueFrame) > REACH * step) {
      fading = resample(from, step, REACH);
      double earliest = dueFrame - REACH * step;
      from = earliest + step * bestMatch(fading, resample(earliest, step, 3 * REACH));
    }
    float[] period = resample(from, step, Mixer.PERIOD_FRAMES);
    for (int i = 0; fading != null && i < FADE * 2; i++) {
      period[i] += (fading[i] - period[i]) * (1 - (float) (i / 2) / FADE);
    }
    cursor = from + step * Mixer.PERIOD_FRAMES;
    return period;
  }

  /** The frame of `around` at which it differs least from `wanted`. */
  private static int bestMatch(float[] wanted, float[] around) {
    int best = REACH;
    float least = difference(wanted, around, best);
    for (int frame = 0; frame <= 2 * REACH; frame++) {
      float difference = difference(wanted, around, frame);
      if (difference < least) {
        least = difference;
        best = frame;
      }
    }
    return best;
  }

  /** Every third frame is enough to tell. */
  private static float difference(float[] wanted, float[] around, int frame) {
    float sum = 0;
    for (int i = 0, j = frame * 2; i < wanted.length; i += 6, j += 6) {
      sum += Math.abs(wanted[i] - around[j]) + Math.abs(wanted[i + 1] - around[j + 1]);
    }
    return sum;
  }

  /** By a Catmull-Rom spline through the four nearest frames. */
  private float[] resample(double from, double step, int frames) {
    long first = (long) Math.floor(from) - 1;
    float[] in = sound.read(first, (int) (step * frames) + 5);
    float[] out = new float[frames * 2];
    for (int i = 0; i < out.length; i++) {
      double place = from - first + step * (i / 2);
      int at = (int) place * 2 + (i % 2);
      float t = (float) (place - (int) place);
      float slopeIn = (in[at + 2] - in[at - 2]) / 2;
      float slopeOut = (in[at + 4] - in[at]) / 2;
      float rise = in[at + 2] - in[at];
      out[i] = in[at] + t * (slopeIn + t * (3 * rise - 2 * slopeIn - slopeOut + t * (slopeIn + slopeOut - 2 * rise)));
    }
    return out;
  }
}
