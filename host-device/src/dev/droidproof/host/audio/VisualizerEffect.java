package dev.droidproof.host.audio;

import android.media.audiofx.Visualizer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/** The effect in the audio server that a session's Visualizers share. It keeps the latest sound, in 8 bits and one channel. */
final class VisualizerEffect {

  static final int SMALLEST_CAPTURE = 128;
  static final int LARGEST_CAPTURE = 1024;
  static final int RING_FRAMES = 65_536;
  static final byte SILENCE = (byte) 0x80;

  private static final int MEASURED_PERIODS = 25;
  private static final long STALL_MS = 1000;
  private static final long MEASUREMENTS_LAST_MS = 2000;
  private static final int QUIETEST_MILLIBELS = -9600;
  private static final int FULL_SCALE = 32_768;

  /** In the units of 16-bit samples. */
  private record Measurement(int peak, double meanSquare) {}

  /** The Visualizers on it. The newest has control. */
  final List<Object> handles = new ArrayList<>();
  boolean enabled;
  int scalingMode = Visualizer.SCALING_MODE_NORMALIZED;
  int captureSize = LARGEST_CAPTURE;
  boolean measures;

  private final boolean usesFloats;
  private final byte[] ring = new byte[RING_FRAMES];
  private final Deque<Measurement> measurements = new ArrayDeque<>();
  private int written;
  private int writtenAtLastCapture;
  private boolean isFed;
  private long fedAtNanos;

  VisualizerEffect(int apiLevel) {
    usesFloats = apiLevel >= 29;
    Arrays.fill(ring, SILENCE);
  }

  void process(float[] stereo, long now) {
    if (measures) {
      measure(stereo);
    }
    for (byte sample : usesFloats ? scaleFloats(stereo) : shiftIntegers(stereo)) {
      ring[written] = (byte) (sample ^ SILENCE);
      written = (written + 1) % RING_FRAMES;
    }
    isFed = true;
    fedAtNanos = now;
  }

  /** The capture ends at what is being heard, as far as the output's latency tells. */
  byte[] capture(long now) {
    byte[] capture = new byte[captureSize];
    long ageMs = ageMs(now);
    if (written == writtenAtLastCapture && ageMs > STALL_MS) {
      isFed = false;
      Arrays.fill(capture, SILENCE);
    } else {
      int from = written - captureSize - (int) ((Mixer.RATE * Math.max(Mixer.LATENCY_MS - ageMs, 0)) / 1000);
      for (int i = 0; i < captureSize; i++) {
        capture[i] = ring[Math.floorMod(from + i, RING_FRAMES)];
      }
    }
    writtenAtLastCapture = written;
    return capture;
  }

  /** The peak and the RMS of the last periods, in millibels. */
  int[] peakAndRms(long now) {
    if (ageMs(now) > MEASUREMENTS_LAST_MS) {
      measurements.clear();
    }
    int peak = measurements.stream().mapToInt(Measurement::peak).max().orElse(0);
    double rms = Math.sqrt(measurements.stream().mapToDouble(Measurement::meanSquare).average().orElse(0));
    return new int[] { millibels(peak), millibels(rms) };
  }

  private long ageMs(long now) {
    return isFed ? (now - fedAtNanos) / 1_000_000 : 0;
  }

  private void measure(float[] stereo) {
    double peak = 0;
    double squares = 0;
    for (float sample : stereo) {
      double level = usesFloats ? sample * FULL_SCALE : toInteger(sample);
      peak = Math.max(peak, Math.abs(level));
      squares += level * level;
    }
    measurements.add(new Measurement((int) peak & 0xffff, squares / stereo.length));
    if (measurements.size() > MEASURED_PERIODS) {
      measurements.remove();
    }
  }

  /** Normalising brings each period's peak to 0.99, however quiet it is. */
  private byte[] scaleFloats(float[] stereo) {
    float scale = 0.5f;
    if (scalingMode == Visualizer.SCALING_MODE_NORMALIZED) {
      float peak = 0;
      for (int i = 0; i < stereo.length; i += 2) {
        peak = Math.max(peak, Math.abs(stereo[i] + stereo[i + 1]));
      }
      scale = peak == 0 ? 1 : 0.99f / peak;
      // Android avoids a power of two, which would hand out the samples unaltered.
      scale *= scale == Math.scalb(1f, Math.getExponent(scale)) ? 255f / 256 : 1;
    }
    byte[] mono = new byte[stereo.length / 2];
    for (int i = 0; i < mono.length; i++) {
      mono[i] = (byte) Math.clamp(Math.rint((stereo[2 * i] + stereo[2 * i + 1]) * scale * 128), -128, 127);
    }
    return mono;
  }

  /** Normalising shifts by whole bits, and makes a sound at most 32 times as loud. */
  private byte[] shiftIntegers(float[] stereo) {
    int shift = 8;
    if (scalingMode == Visualizer.SCALING_MODE_NORMALIZED) {
      int peak = 0;
      for (float sample : stereo) {
        int level = toInteger(sample);
        peak = Math.max(peak, level < 0 ? ~level : level);
      }
      int bits = Integer.SIZE - Integer.numberOfLeadingZeros(peak);
      shift = Math.max(bits - 7, 3);
    }
    byte[] mono = new byte[stereo.length / 2];
    for (int i = 0; i < mono.length; i++) {
      mono[i] = (byte) ((toInteger(stereo[2 * i]) + toInteger(stereo[2 * i + 1])) >> (shift + 1));
    }
    return mono;
  }

  private static int toInteger(float sample) {
    return Math.clamp(Math.round(sample * FULL_SCALE), -FULL_SCALE, FULL_SCALE - 1);
  }

  private static int millibels(double level) {
    return level < 0.000016 ? QUIETEST_MILLIBELS : (int) (2000 * Math.log10(level / (FULL_SCALE - 1)));
  }
}
