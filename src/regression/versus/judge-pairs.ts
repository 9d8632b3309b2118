import { mean, variance } from '../../measure/statistics.js';
import type { Estimate } from '../compare/movement.js';
import { type Scale, scaleOf, smallestDifference } from '../statistics/scale.js';
import { sequentialT } from './sequential-t.js';

/** The chance that a metric's interval ever misses, and that any one of a comparison's metrics is ever said to have moved. */
const RISK = 0.05;
export const FEWEST_PAIRS = 3;
const TRIMMED_SHARE = 0.25;

/** One metric: the samples of each process. Those with the same index took turns. None is empty. */
export interface Pairs {
  base: number[][];
  candidate: number[][];
  /** As a share of the base. */
  smallestChange: number;
}

export interface PairedJudgement extends Estimate {
  outcome: 'moved' | 'same' | 'undecided';
  /** It would have moved, had it been the only metric. */
  isApparent: boolean;
}

/**
 * A pair of processes is one observation, however many samples it gave: what a process's compiler, threads and memory
 * happen to be like lasts as long as it does. `metrics` is the number that share the risk of an alarm.
 */
export function judgePairs(
  { base: bases, candidate: candidates, smallestChange }: Pairs,
  metrics: number,
): PairedJudgement {
  const scale = scaleOf([...bases.flat(), ...candidates.flat()]);
  const levels = bases.map((samples) => levelOf(samples, scale));
  const differences = candidates.map((samples, index) => levelOf(samples, scale) - levels[index]!);
  const [level, pairs] = [mean(levels), differences.length];
  const centre = level + mean(differences);
  const [base, current] = [scale.from(level), scale.from(centre)];
  const values = { base, current, isApparent: false };
  if (pairs < FEWEST_PAIRS) return { ...values, outcome: 'undecided' };
  if (differences.every((difference) => difference === 0)) return { ...values, outcome: 'same', range: [base, base] };

  const least = 2 * scale.leastVariance(level) * mean(bases.map(({ length }) => 1 / length));
  const error = Math.sqrt(Math.max(least, variance(differences)) / pairs);
  const reach = error * sequentialT(RISK, pairs);
  const range: [number, number] = [scale.from(centre - reach), scale.from(centre + reach)];
  const smallest = smallestDifference(scale, base, smallestChange);
  const [distance, isWorthReporting] = [Math.abs(centre - level), Math.abs(current - base) >= smallest];
  if (isWorthReporting && distance > error * sequentialT(RISK / metrics, pairs)) {
    return { ...values, outcome: 'moved', range };
  }
  // A count is the same until it may have moved by a whole one.
  const tolerated = Math.max(smallest, scale.isCount ? 1 : 0);
  if (range.every((end) => Math.abs(end - base) <= tolerated)) return { ...values, outcome: 'same', range };
  return { ...values, outcome: 'undecided', range, isApparent: isWorthReporting && distance > reach };
}

/** The mean of the middle half, which hiccups do not move. A count's hiccups are what it counts. */
function levelOf(samples: number[], scale: Scale): number {
  const sorted = samples.map((value) => scale.to(value)).sort((a, b) => a - b);
  const trimmed = scale.isCount ? 0 : Math.floor((sorted.length + 1) * TRIMMED_SHARE);
  return mean(sorted.slice(trimmed, sorted.length - trimmed));
}
