import { mean, variance } from '../../measure/statistics.js';
import type { Estimate } from '../compare/movement.js';
import { type Scale, scaleOf, smallestDifference } from '../statistics/scale.js';
import { sequentialT } from './sequential-t.js';

/** The chance that any one of a comparison's metrics is ever said to have moved, when none has. */
const ALARM_RISK = 0.05;
/** The chance that a metric's interval ever misses: half of it on each side. */
export const INTERVAL_RISK = 0.1;
export const FEWEST_PAIRS = 3;
const TRIMMED_SHARE = 0.25;

/** One metric: the samples of each process. Those with the same index took turns. None is empty. */
export interface Pairs {
  base: number[][];
  candidate: number[][];
  /** As shares of the base: the change that `same` rules out, and the least that counts as `moved`. */
  smallestChange: number;
  leastReported: number;
  /** Its whole numbers, if it has only those, are rounded and not counted. */
  isTiming?: boolean;
}

export interface PairedJudgement extends Estimate {
  outcome: 'moved' | 'same' | 'undecided';
  /** Its interval excludes zero, but other metrics share the risk of saying so. */
  isApparent: boolean;
}

/**
 * A pair of processes is one observation, however many samples it gave: what a process's compiler, threads and memory
 * happen to be like lasts as long as it does. `metrics` is the number that share the risk of an alarm.
 */
export function judgePairs(pairs: Pairs, metrics: number): PairedJudgement {
  const scale = scaleOf([...pairs.base.flat(), ...pairs.candidate.flat()]);
  const whole = judgeLevels(pairs, scale, 0, metrics);
  // A count's hiccups are what it counts.
  if (scale.isCount) return whole;
  const middle = judgeLevels(pairs, scale, TRIMMED_SHARE, metrics);
  // The samples that were left out may be the very change.
  const isHiding = Math.abs(whole.current - whole.base) > smallestDifference(scale, whole.base, pairs.smallestChange);
  return middle.outcome === 'same' && isHiding ? whole : middle;
}

function judgeLevels(pairs: Pairs, scale: Scale, trimmedShare: number, metrics: number): PairedJudgement {
  const { smallestChange, leastReported } = pairs;
  const levelOf = (samples: number[]): number =>
    trimmedMean(
      samples.map((value) => scale.to(value)),
      trimmedShare,
    );
  const levels = pairs.base.map(levelOf);
  const differences = pairs.candidate.map((samples, index) => levelOf(samples) - levels[index]!);
  const [level, count] = [mean(levels), differences.length];
  const centre = level + mean(differences);
  const [base, current] = [scale.from(level), scale.from(centre)];
  const values = { base, current, isApparent: false };
  if (count < FEWEST_PAIRS) return { ...values, outcome: 'undecided' };
  if (differences.every((difference) => difference === 0)) return { ...values, outcome: 'same', range: [base, base] };

  const least = 2 * scale.leastVariance(level) * mean(pairs.base.map(({ length }) => 1 / length));
  const error = Math.sqrt(Math.max(least, variance(differences)) / count);
  const reach = error * sequentialT(INTERVAL_RISK, count);
  const range: [number, number] = [scale.from(centre - reach), scale.from(centre + reach)];
  const distance = Math.abs(centre - level);
  const isApparent = distance > reach && Math.abs(current - base) >= smallestDifference(scale, base, leastReported);
  if (isApparent) {
    const isSure = distance > error * sequentialT(ALARM_RISK / metrics, count);
    return { ...values, outcome: isSure ? 'moved' : 'undecided', range, isApparent };
  }
  // A count is the same until it may have moved by a whole one.
  const tolerated = Math.max(smallestDifference(scale, base, smallestChange), scale.isCount && !pairs.isTiming ? 1 : 0);
  const isNarrow = range.every((end) => Math.abs(end - base) <= tolerated);
  return { ...values, outcome: isNarrow ? 'same' : 'undecided', range };
}

function trimmedMean(values: number[], shareAtEachEnd: number): number {
  const trimmed = Math.floor((values.length + 1) * shareAtEachEnd);
  return mean(values.toSorted((a, b) => a - b).slice(trimmed, values.length - trimmed));
}
