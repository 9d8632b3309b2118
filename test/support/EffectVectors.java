import static org.robolectric.util.ReflectionHelpers.ClassParameter.from;

import java.util.ArrayList;
import java.util.List;
import org.robolectric.util.ReflectionHelpers;

/** Feeds the host device's visualizer effect seeded noise, in each scaling mode and at three levels. */
final class EffectVectors {

  private static final int PERIODS = 80;
  private static final int PERIOD_MS = 20;
  private static final int STALL_MS = 1000;

  private final Object effect;
  private int hash = 1;

  private EffectVectors(int apiLevel) throws ClassNotFoundException {
    Class<?> type = Class.forName("dev.droidproof.host.audio.VisualizerEffect");
    effect = ReflectionHelpers.callConstructor(type, from(int.class, apiLevel));
  }

  /** For each, a hash of all the captures, and then the peak and the RMS. */
  static List<List<Integer>> at(int apiLevel) throws ClassNotFoundException {
    List<List<Integer>> vectors = new ArrayList<>();
    for (int scalingMode : List.of(0, 1)) {
      for (int loudest : List.of(32_767, 5000, 100)) {
        vectors.add(new EffectVectors(apiLevel).run(scalingMode, loudest));
      }
    }
    return vectors;
  }

  private List<Integer> run(int scalingMode, int loudest) {
    ReflectionHelpers.setField(effect, "scalingMode", scalingMode);
    ReflectionHelpers.setField(effect, "measures", true);
    int seed = 1;
    for (int period = 0; period < PERIODS; period++) {
      float[] stereo = new float[1920];
      for (int i = 0; i < stereo.length; i++) {
        seed = seed * 1_103_515_245 + 12_345;
        stereo[i] = ((long) (seed >> 16) * loudest * (1 + (period % 7))) / 7 / 32_768 / 32_768f;
      }
      ReflectionHelpers.callInstanceMethod(effect, "process", from(float[].class, stereo), atMs(period * PERIOD_MS));
      capture(period * PERIOD_MS + (period % PERIOD_MS));
    }
    int[] levels = ReflectionHelpers.callInstanceMethod(effect, "peakAndRms", atMs(PERIODS * PERIOD_MS));
    // The last moment before it stalls, the first after, and one more.
    for (int late = 0; late < 3; late++) {
      capture((PERIODS - 1) * PERIOD_MS + STALL_MS + late);
    }
    return List.of(hash, levels[0], levels[1]);
  }

  private void capture(long ms) {
    for (byte sample : ReflectionHelpers.<byte[]>callInstanceMethod(effect, "capture", atMs(ms))) {
      hash = 31 * hash + sample;
    }
  }

  private static ReflectionHelpers.ClassParameter<Long> atMs(long ms) {
    return from(long.class, ms * 1_000_000);
  }
}
