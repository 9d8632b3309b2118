import { scaleOf, smallestDifference } from './scale.js';
import { mean, median, variance } from '../../measure/statistics.js';
import { criticalT } from './student.js';

const FEWEST_BEFORE = 3;
/** One odd run is not a new level. */
const FEWEST_AFTER = 2;
/** Low, as every metric of every profile is searched. */
const RISK = 0.001;

export interface Levels {
  /** Where about 95% of the values before the move fall. */
  band: { low: number; high: number } | null;
  move: { index: number; from: number; to: number } | null;
}

/** Finds the latest step in a metric's value from run to run. `hasLastMoved`: the last value is known to be one. */
export function levelsOf(values: readonly number[], smallestChange: number, hasLastMoved = false): Levels {
  const scale = scaleOf(values);
  const scaled = values.map((value) => scale.to(value));
  const stepsIn = (start: number, end: number): number[] => {
    const step = sharpestStep(scaled.slice(start, end), scale.leastVariance(scaled[start] ?? 0));
    if (step === undefined) return [];
    const at = start + step;
    const [from, to] = [median(values.slice(start, at)), median(values.slice(at, end))];
    const isWorthReporting = Math.abs(to - from) >= smallestDifference(scale, from, smallestChange) && to !== from;
    return isWorthReporting ? [...stepsIn(start, at), at, ...stepsIn(at, end)] : [];
  };
  const steps = hasLastMoved ? [...stepsIn(0, values.length - 1), values.length - 1] : stepsIn(0, values.length);
  const [index, start = 0] = steps.toReversed();
  const steady = scaled.slice(start, index);
  const reach = 2 * Math.sqrt(variance(steady));
  const band = { low: scale.from(mean(steady) - reach), high: scale.from(mean(steady) + reach) };
  return {
    band: steady.length >= FEWEST_BEFORE ? band : null,
    move: index ? { index, from: median(values.slice(start, index)), to: median(values.slice(index)) } : null,
  };
}

/** The split with the largest two-sample t, if chance does not explain it. */
function sharpestStep(values: readonly number[], leastVariance: number): number | undefined {
  const count = values.length;
  if (count < FEWEST_BEFORE + FEWEST_AFTER) return undefined;
  const [centre, squares] = [mean(values), variance(values) * (count - 1)];
  let [best, mostExplained, lead] = [0, 0, 0];
  for (let before = 1; before < count; before++) {
    lead += values[before - 1]! - centre;
    const explained = (lead ** 2 * count) / (before * (count - before));
    const isAllowed = before >= FEWEST_BEFORE && count - before >= FEWEST_AFTER;
    if (isAllowed && explained > mostExplained) [best, mostExplained] = [before, explained];
  }
  const t = Math.sqrt(mostExplained / Math.max(leastVariance, (squares - mostExplained) / (count - 2)));
  if (!(t > criticalT(RISK / count, count - 2))) return undefined;
  // A single wild run can carry a short stretch, and then the run after the split is not at its level.
  const [from, to] = [median(values.slice(0, best)), mean(values.slice(best))];
  const isNearerNew = (value: number): boolean => Math.abs(value - to) < Math.abs(value - from);
  return values.slice(best, best + FEWEST_AFTER).every(isNearerNew) ? best : undefined;
}
