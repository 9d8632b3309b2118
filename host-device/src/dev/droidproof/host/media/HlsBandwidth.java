package dev.droidproof.host.media;

import dev.droidproof.host.media.HlsPlaylist.Variant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Estimates a stream's bandwidth and chooses its variant, as LiveSession does. The source's lock guards it. */
final class HlsBandwidth {

  private record Sample(long bytes, long nanos) {}

  private static final long UP_MARK_US = 15_000_000;
  private static final long DOWN_MARK_US = 20_000_000;
  private static final double UP_HEADROOM = 1.2;
  private static final double USABLE_SHARE = 0.7;
  private static final int LEAST_SAMPLES = 2;
  private static final int KEPT_SAMPLES = 20;
  private static final long LEAST_WINDOW_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final long MOST_WINDOW_NANOS = TimeUnit.SECONDS.toNanos(30);

  private final Deque<Sample> samples = new ArrayDeque<>();
  private long totalBytes;
  private long totalNanos;

  /** Only the time spent in downloads counts, and a tenth of it at most is forgotten at once. */
  void add(long bytes, long nanos) {
    samples.add(new Sample(bytes, nanos));
    totalBytes += bytes;
    totalNanos += nanos;
    long windowNanos = Math.clamp((totalNanos * 9) / 10, LEAST_WINDOW_NANOS, MOST_WINDOW_NANOS);
    while (samples.size() > KEPT_SAMPLES && totalNanos - samples.getFirst().nanos() >= windowNanos) {
      Sample oldest = samples.remove();
      totalBytes -= oldest.bytes();
      totalNanos -= oldest.nanos();
    }
  }

  Variant choose(List<Variant> variants, Variant current, long bufferedUs) {
    if (samples.size() < LEAST_SAMPLES) {
      return current;
    }
    double estimate = (totalBytes * 8e9) / totalNanos;
    Comparator<Variant> byRate = Comparator.comparingLong(Variant::bitsPerSecond);
    Variant best = variants
      .stream()
      .filter(variant -> variant.bitsPerSecond() <= USABLE_SHARE * estimate)
      .max(byRate)
      .orElse(variants.stream().min(byRate).orElse(current));
    boolean mayRise = bufferedUs > UP_MARK_US && estimate > UP_HEADROOM * current.bitsPerSecond();
    boolean mayFall = bufferedUs < DOWN_MARK_US && estimate < current.bitsPerSecond();
    int step = byRate.compare(best, current);
    return (mayRise && step > 0) || (mayFall && step < 0) ? best : current;
  }
}
