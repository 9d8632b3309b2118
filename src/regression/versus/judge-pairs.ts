import { mean, variance } from '../../measure/statistics.js';
import type { Estimate } from '../compare/movement.js';
import { scaleOf, smallestDifference } from '../statistics/scale.js';
import { sequentialT } from './sequential-t.js';

/** The chance that any one of a comparison's metrics is ever said to have moved, when none has. */
const ALARM_RISK = 0.05;
/** The chance that a metric's interval ever misses: half of it on each side. */
export const INTERVAL_RISK = 0.1;
export const FEWEST_PAIRS = 3;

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
  const { smallestChange, leastReported, isTiming } = pairs;
  const scale = scaleOf([...pairs.base.flat(), ...pairs.candidate.flat()]);
  const levelOf = (samples: number[]): number => mean(samples.map((value) => scale.to(value)));
  const levels = pairs.base.map(levelOf);
  const differences = pairs.candidate.map((samples, index) => levelOf(samples) - levels[index]!);
  const [level, shift] = [mean(levels), mean(differences)];
  const [base, current] = [scale.from(level), scale.from(level + shift)];
  const values = { base, current, isApparent: false };
  if (differences.length < FEWEST_PAIRS) return { ...values, outcome: 'undecided' };
  if (differences.every((difference) => difference === 0)) return { ...values, outcome: 'same', range: [base, base] };

  const leastVariance = 2 * scale.leastVariance(level) * mean(pairs.base.map(({ length }) => 1 / length));
  const [low, high] = intervalOf(differences, leastVariance);
  const range: [number, number] = [scale.from(level + low), scale.from(level + high)];
  if ((low > 0 || high < 0) && Math.abs(current - base) >= smallestDifference(scale, base, leastReported)) {
    const isSure = Math.abs(shift) > reachOf(differences, leastVariance, ALARM_RISK / metrics);
    return { ...values, outcome: isSure ? 'moved' : 'undecided', range, isApparent: true };
  }
  // A count is the same until it may have moved by a whole one.
  const tolerated = Math.max(smallestDifference(scale, base, smallestChange), scale.isCount && !isTiming ? 1 : 0);
  const isNarrow = range.every((end) => Math.abs(end - base) <= tolerated);
  return { ...values, outcome: isNarrow ? 'same' : 'undecided', range };
}

/** The intervals of all looks hold together, so a bound stands once it is reached, unless the mean has since crossed it. */
function intervalOf(differences: number[], leastVariance: number): [low: number, high: number] {
  const centre = mean(differences);
  let [low, high] = [-Infinity, Infinity];
  for (let count = FEWEST_PAIRS; count <= differences.length; count++) {
    const seen = differences.slice(0, count);
    const [middle, reach] = [mean(seen), reachOf(seen, leastVariance, INTERVAL_RISK)];
    if (Math.abs(middle - centre) < reach)
      [low, high] = [Math.max(low, middle - reach), Math.min(high, middle + reach)];
  }
  return [low, high];
}

function reachOf(differences: number[], leastVariance: number, risk: number): number {
  const count = differences.length;
  return Math.sqrt(Math.max(leastVariance, variance(differences)) / count) * sequentialT(risk, count);
}
