// How far one run's samples lie from those of earlier runs, and how sure that is. All values are on one Scale.

import type { Scale } from './scale.js';
import { mean, median, sum, variance } from '../../measure/statistics.js';
import { criticalT } from './student.js';

const FENCE_DEVIATIONS = 3;
const LARGEST_STRAY_SHARE = 0.1;
export const MAD_TO_DEVIATION = 1.4826;
/** What the other metrics say about drift counts for this many runs. */
export const BORROWED_RUNS = 4;
export const RUNS_TO_KNOW_DRIFT = 5;
/** Less than this is the dust of arithmetic. */
const NO_VARIANCE = 1e-24;

export interface Shift {
  /** The mean of the base runs' means, and the run's own mean. */
  base: number;
  current: number;
  baseRuns: number;
  /** Variances: of one sample within a run, and its part in the error of `current - base`. */
  noise: number;
  noiseError: number;
  noiseFreedom: number;
  /** The variance of the base runs' means, and the part of it that noise explains. */
  betweenRuns: number;
  explained: number;
  /** The least part that drift has in the error of `current - base`, from other evidence than its base runs. */
  leastDrift: number;
  /** Where that is itself an estimate from few values. */
  leastDriftFreedom?: number;
}

/** A standard deviation that a few wild values do not move. */
export function robustDeviation(values: readonly number[]): number {
  const middle = median(values);
  return MAD_TO_DEVIATION * median(values.map((value) => Math.abs(value - middle)));
}

/**
 * Draws each sample that lies far from its run's median in to a fence, so that one hiccup does not decide. Where many
 * do, they are the metric's nature, as with a time that is two refreshes or three, and are left as they are.
 */
export function fenced(runs: readonly number[][]): readonly number[][] {
  const [given, drawnIn] = [runs.flat(), drawIn(runs)];
  const strays = drawnIn.flat().filter((value, index) => value !== given[index]).length;
  return strays > Math.max(2, given.length * LARGEST_STRAY_SHARE) ? runs : drawnIn;
}

function drawIn(runs: readonly number[][]): number[][] {
  const middles = runs.map(median);
  const distances = runs.map((run, index) =>
    run
      .map((value) => Math.abs(value - middles[index]!))
      .sort((a, b) => a - b)
      // The median of an odd number is one of them, and says nothing about their spread.
      .slice(run.length % 2),
  );
  const shared = median(distances.flat());
  return runs.map((run, index) => {
    const reach =
      FENCE_DEVIATIONS * MAD_TO_DEVIATION * Math.max(shared, run.length > 4 ? median(distances[index]!) : 0);
    const middle = middles[index]!;
    return reach > 0 ? run.map((value) => Math.min(middle + reach, Math.max(middle - reach, value))) : run;
  });
}

export function shiftOf(bases: readonly number[][], current: readonly number[], scale: Scale): Shift {
  const means = bases.map(mean);
  const [base, own] = [mean(means), mean(current)];
  const least = scale.leastVariance(Math.min(Math.abs(base), Math.abs(own)) * Math.sign(base));
  const pooled = (runs: readonly (readonly number[])[]): number =>
    sum(runs.map((run) => variance(run) * (run.length - 1))) / Math.max(1, freedomOf(runs));
  const noise = Math.max(least, pooled([...bases, current]));
  const [baseWeight, ownWeight] = [mean(bases.map((run) => 1 / run.length)), 1 / current.length];
  // Pooling would hide it if the side with fewer samples were the noisier.
  const isFewer = ownWeight > baseWeight / bases.length;
  const baseNoise = ownWeight < baseWeight / bases.length ? Math.max(noise, pooled(bases)) : noise;
  const ownNoise = isFewer ? Math.max(noise, variance(current)) : noise;
  return {
    base,
    current: own,
    baseRuns: bases.length,
    noise,
    noiseError: ownNoise * ownWeight + (baseNoise * baseWeight) / bases.length,
    noiseFreedom: freedomOf([...bases, current]),
    betweenRuns: variance(means),
    explained: Math.max(least, pooled(bases)) * baseWeight,
    leastDrift: 0,
  };
}

function freedomOf(runs: readonly (readonly number[])[]): number {
  return sum(runs.map((run) => run.length - 1));
}

/** How many times more the typical metric varies between runs than its noise explains. 1 is no drift. */
export function typicalDrift(shifts: readonly Shift[]): number {
  const ratios = shifts
    .filter(({ baseRuns, noiseFreedom, explained }) => baseRuns > 1 && noiseFreedom > 0 && explained > 0)
    // The divisor is the median of such a ratio when there is no drift (Wilson and Hilferty).
    .map(({ baseRuns, betweenRuns, explained }) => betweenRuns / explained / (1 - 2 / (9 * (baseRuns - 1))) ** 3);
  return ratios.length > 0 ? Math.max(1, median(ratios)) : 1;
}

/**
 * The part that drift between runs has in the variance of `current - base`. A few runs can agree by luck, so their
 * spread is raised towards that of the typical metric. It is never lowered. A metric that has never moved at all, such
 * as a count of stalls, is of another kind than those that do, and borrows nothing.
 */
function driftError({ baseRuns, betweenRuns, explained }: Shift, typical: number): number {
  if (baseRuns < 2 || betweenRuns < NO_VARIANCE) return 0;
  const blended = (BORROWED_RUNS * typical * explained + (baseRuns - 1) * betweenRuns) / (BORROWED_RUNS + baseRuns - 1);
  return Math.max(0, Math.max(betweenRuns, blended) - explained) * (1 + 1 / baseRuns);
}

export interface Uncertainty {
  /** The standard error of `current - base`. */
  error: number;
  freedom: number;
}

export function uncertaintyOf(shift: Shift, typical: number): Uncertainty {
  const { baseRuns, noiseError, noiseFreedom } = shift;
  // With one sample in each run, the spread of the runs is all that is known.
  if (noiseFreedom === 0) return strictUncertaintyOf(shift, 1);
  const drift = driftError(shift, typical);
  const total = Math.max(drift, shift.leastDrift) + noiseError;
  const share = drift > 0 ? drift / total : 0;
  // Satterthwaite's approximation.
  const borrowed = shift.leastDrift > drift ? 1 / (shift.leastDriftFreedom ?? Infinity) : 0;
  const freedom = 1 / (share ** 2 / (BORROWED_RUNS + baseRuns - 1) + (1 - share) ** 2 / noiseFreedom + borrowed);
  return { error: Math.sqrt(total), freedom: Math.min(freedom, noiseFreedom + baseRuns - 1) };
}

/** Takes each base run as one observation, however many samples it has. */
export function strictUncertaintyOf(shift: Shift, typical: number): Uncertainty {
  return { error: Math.sqrt(driftError(shift, typical) + shift.noiseError), freedom: shift.baseRuns - 1 };
}

export function halfWidth({ error, freedom }: Uncertainty, risk: number): number {
  return error * criticalT(risk, freedom);
}

/** The shift as it would be known with this many samples in every run. */
export function withSamples(shift: Shift, samples: number): Shift {
  const { baseRuns, noise, betweenRuns, explained } = shift;
  return {
    ...shift,
    noiseError: (noise / samples) * (1 + 1 / baseRuns),
    noiseFreedom: (baseRuns + 1) * (samples - 1),
    betweenRuns: Math.max(0, betweenRuns - explained) + noise / samples,
    explained: noise / samples,
  };
}
