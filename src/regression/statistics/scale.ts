/** Samples that agree to the last digit have been rounded, and are still not known to better than this share. */
const LEAST_NOISE = 0.005;
const ROUNDING_VARIANCE = 1 / 12;

/** A scale on which a metric's noise is about as wide at every level, and not skewed. */
export interface Scale {
  to(value: number): number;
  from(scaled: number): number;
  /** Every sample is a whole number. */
  isCount: boolean;
  /** Differences on it are ratios. */
  isLogarithmic: boolean;
  /** The least that samples near a scaled level are taken to vary by. */
  leastVariance(scaled: number): number;
}

/** Logarithms where the values allow it. A count is raised by one first, as it may be zero. */
export function scaleOf(values: readonly number[]): Scale {
  const isCount = values.every(Number.isInteger);
  const rounding = isCount ? ROUNDING_VARIANCE : 0;
  const offset = isCount ? 1 : 0;
  if (values.some((value) => value + offset <= 0)) {
    const same = (value: number): number => value;
    return {
      to: same,
      from: same,
      isCount,
      isLogarithmic: false,
      leastVariance: (level) => Math.max(rounding, (level * LEAST_NOISE) ** 2),
    };
  }
  return {
    to: (value) => Math.log(value + offset),
    from: (scaled) => Math.max(0, Math.exp(scaled) - offset),
    isCount,
    isLogarithmic: true,
    leastVariance: (level) => Math.max(isCount ? rounding / Math.exp(2 * level) : 0, LEAST_NOISE ** 2),
  };
}

/** How far from `base` a value must be to be worth reporting. A count must also move by what rounds to one. */
export function smallestDifference(scale: Scale, base: number, share: number): number {
  return Math.max(Math.abs(base) * share, scale.isCount ? 0.5 : 0);
}

/** How far from `base` a value may be, and still be the same. A count is, until it may have moved by a whole one. */
export function toleratedDifference(scale: Scale, base: number, share: number): number {
  return Math.max(Math.abs(base) * share, scale.isCount ? 1 : 0);
}
