import { mean, variance } from '../../measure/statistics.js';
import type { Estimate } from '../compare/movement.js';
import { scaleOf, smallestDifference, toleratedDifference } from '../statistics/scale.js';
import { criticalT } from '../statistics/student.js';
import { ALARM_RISK, INTERVAL_RISK, LAST_LOOK } from './risks.js';
import { sequentialT } from './sequential-t.js';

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
  /** The clock has ended its sampling, and not anything that the samples showed. */
  isOutOfTime?: boolean;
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
  const { smallestChange, leastReported, isTiming, isOutOfTime = false } = pairs;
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
  const [low, high] = intervalOf(differences, leastVariance, isOutOfTime);
  const range: [number, number] = [scale.from(level + low), scale.from(level + high)];
  if ((low > 0 || high < 0) && Math.abs(current - base) >= smallestDifference(scale, base, leastReported)) {
    const isSure = Math.abs(shift) > reachOf(differences, leastVariance, ALARM_RISK / metrics, isOutOfTime);
    return { ...values, outcome: isSure ? 'moved' : 'undecided', range, isApparent: true };
  }
  const tolerated = (isTiming ? smallestDifference : toleratedDifference)(scale, base, smallestChange);
  const isNarrow = range.every((end) => Math.abs(end - base) <= tolerated);
  return { ...values, outcome: isNarrow ? 'same' : 'undecided', range };
}

/** The intervals of all looks hold together, so a bound stands once it is reached, unless the mean has since crossed it. */
function intervalOf(differences: number[], leastVariance: number, isOutOfTime: boolean): [low: number, high: number] {
  const centre = mean(differences);
  let [low, high] = [-Infinity, Infinity];
  for (let count = FEWEST_PAIRS; count <= differences.length; count++) {
    const seen = differences.slice(0, count);
    const isLastLook = isOutOfTime && count === differences.length;
    const [middle, reach] = [mean(seen), reachOf(seen, leastVariance, INTERVAL_RISK, isLastLook)];
    if (Math.abs(middle - centre) < reach)
      [low, high] = [Math.max(low, middle - reach), Math.min(high, middle + reach)];
  }
  return [low, high];
}

function reachOf(differences: number[], leastVariance: number, risk: number, isLastLook: boolean): number {
  const count = differences.length;
  const t = isLastLook ? criticalT(risk * LAST_LOOK, count - 1) : sequentialT(risk * (1 - LAST_LOOK), count);
  return Math.sqrt(Math.max(leastVariance, variance(differences)) / count) * t;
}
