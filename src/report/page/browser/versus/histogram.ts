import { percentile } from '../../../../measure/statistics.js';
import type { Contest } from './sides.js';

const [FEWEST_BINS, MOST_BINS] = [16, 60];
/** Tukey's fence for what is far out, in widths of the middle half. */
const FENCE = 3;

export interface Histogram {
  /** One more than the bins. */
  edges: number[];
  /** The number of samples in each bin. */
  base: number[];
  candidate: number[];
  /** Of both sides. */
  leftOut: number;
}

/** Both sides in the same bins. A hiccup is left out, or it would press the rest into one; a count's hiccups are what it counts. */
export function histogramOf({ base, candidate, isCount }: Omit<Contest, 'change'>): Histogram {
  const all = [...base, ...candidate].sort((a, b) => a - b);
  const fences = [base, candidate].flatMap((side) => {
    const [lower, upper] = [percentile(side, 25), percentile(side, 75)];
    return side.length > 0 ? [lower - FENCE * (upper - lower), upper + FENCE * (upper - lower)] : [];
  });
  const isKept = (value: number): boolean => isCount || (value >= Math.min(...fences) && value <= Math.max(...fences));
  const kept = all.filter(isKept);
  const [low = 0, high = 0] = [kept[0], kept.at(-1)];
  const wanted = Math.min(Math.max(Math.round(2 * Math.sqrt(all.length)), FEWEST_BINS), MOST_BINS);
  const step = (high - low || Math.abs(high) / 10 || 1) / (wanted - 1);
  const width = isCount ? Math.ceil(step) : step;
  // With an empty bin at each end. Whole numbers never fall on an edge.
  const start = low - width - (isCount ? 0.5 : width / 2);
  const binOf = (value: number): number => Math.floor((value - start) / width);
  const bins = binOf(high) + 2;
  const tally = (side: number[]): number[] => {
    const counts = Array<number>(bins).fill(0);
    for (const value of side.filter(isKept)) counts[binOf(value)] = (counts[binOf(value)] ?? 0) + 1;
    return counts;
  };
  return {
    edges: Array.from({ length: bins + 1 }, (_, edge) => start + edge * width),
    base: tally(base),
    candidate: tally(candidate),
    leftOut: all.length - kept.length,
  };
}
