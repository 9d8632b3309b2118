import { reachIfApart } from './lone-shift.js';
import { pairDrift, type PairedTiming } from './pair-drift.js';
import { type Scale, scaleOf, smallestDifference, toleratedDifference } from './scale.js';
import {
  fenced,
  halfWidth,
  RUNS_TO_KNOW_DRIFT,
  type Shift,
  shiftOf,
  strictUncertaintyOf,
  typicalDrift,
  uncertaintyOf,
  withSamples,
} from './shift.js';

/** The chance that any one of a comparison's intervals misses, shared equally among them (Bonferroni). */
const RISK = 0.04;
export const FEWEST_SAMPLES = 3;
/** Rounds that follow within a moment share the device's state, so this share of their variance never averages out. */
const BRIEF_SHARE = 0.7;
const MOST_SAMPLES = 100_000;
/** For an estimate of the samples needed, where too few were taken to show the noise. */
const ASSUMED_NOISE = 0.05;
/** Standard errors to spare, which settle a question about four times in five. */
const SPARE_ERRORS = 1.28;

/** One metric: the samples of each base run and of the run itself. None is empty. */
export interface Series {
  bases: number[][];
  current: number[];
  /** As a share of the base. */
  smallestChange: number;
  /** For a time or a rate: its check, and 1 if a rise is worse, else -1. */
  timing?: { group: string; worse: number };
  /** How far the device's speed differed from one check to the next, as a share. */
  deviceDeviation?: number;
  /** Its samples were taken within a small budget of time. */
  isBrief?: boolean;
}

export interface Judgement {
  outcome: 'rose' | 'fell' | 'same' | 'too-few' | 'drifting';
  base: number;
  current: number;
  /** Where the current value lies, if the base is taken as exact. */
  range?: [low: number, high: number];
  /** It rose or fell by the smallest change at least, on the evidence of whole runs alone. */
  isBeyondDoubt: boolean;
  samplesNeeded?: number;
}

interface Measured extends Series {
  scale: Scale;
  shift: Shift;
  unfenced: Shift;
  isEnough: boolean;
  /** The part of `leastDrift` that more samples would not lessen. */
  lastingDrift: number;
}

/** Judges the metrics of one comparison together, profile by profile, as they share the risk and tell of each other's drift. */
export function judgeShifts(profiles: readonly (readonly Series[])[]): Judgement[][] {
  const measured = profiles.map((series) => withLeastDrift(series.map(measure)));
  const all = measured.flat();
  const typical = typicalDrift(all.filter(({ isEnough }) => isEnough).map(({ shift }) => shift));
  return measured.map((own) => {
    const timings = own.flatMap(asTiming);
    return own.map((one) => judge(one, timings, typical, RISK / all.length));
  });
}

/** Where the base runs are too few to show a metric's drift, the other timings, the device and its own noise do. */
function withLeastDrift(all: readonly Measured[]): Measured[] {
  const isUnknown = ({ shift, isEnough }: Measured): boolean => isEnough && shift.baseRuns < RUNS_TO_KNOW_DRIFT;
  const driftBeside = pairDrift(all.filter(isUnknown).flatMap(asTiming));
  return all.map((measured) => {
    if (!isUnknown(measured)) return measured;
    const { scale, shift, unfenced, deviceDeviation = 0, isBrief } = measured;
    const paired = driftBeside(measured.timing?.group);
    const pairedError = ((paired?.ratio ?? 1) - 1) * shift.noiseError;
    const lastingDrift = Math.max(pairedError, scale.isLogarithmic ? deviceDeviation ** 2 : 0);
    const briefError = isBrief ? BRIEF_SHARE * shift.noise * (1 + 1 / shift.baseRuns) : 0;
    const leastDrift = Math.max(lastingDrift, briefError - shift.noiseError);
    const least = { leastDrift, leastDriftFreedom: paired?.freedom };
    return { ...measured, lastingDrift, shift: { ...shift, ...least }, unfenced: { ...unfenced, ...least } };
  });
}

function asTiming({ timing, scale, shift, isEnough }: Measured): PairedTiming[] {
  return timing && isEnough && scale.isLogarithmic ? [{ ...timing, shift }] : [];
}

function measure(series: Series): Measured {
  const { bases, current } = series;
  const scale = scaleOf([...bases.flat(), ...current]);
  const runs = [current, ...bases].map((run) => run.map((value) => scale.to(value)));
  const shiftIn = ([own = [], ...earlier]: readonly number[][]): Shift => shiftOf(earlier, own, scale);
  const isEnough =
    current.length >= FEWEST_SAMPLES
      ? bases.flat().length >= FEWEST_SAMPLES
      : bases.length >= RUNS_TO_KNOW_DRIFT && bases.every((run) => run.length <= current.length);
  return { ...series, scale, shift: shiftIn(fenced(runs)), unfenced: shiftIn(runs), isEnough, lastingDrift: 0 };
}

function judge(measured: Measured, timings: readonly PairedTiming[], typical: number, risk: number): Judgement {
  const { scale, shift, unfenced, smallestChange } = measured;
  const [base, current] = [scale.from(shift.base), scale.from(shift.current)];
  const smallest = smallestDifference(scale, base, smallestChange);
  const tolerated = toleratedDifference(scale, base, smallestChange);
  const undecided = (): Pick<Judgement, 'samplesNeeded'> => ({
    samplesNeeded: samplesNeeded(measured, scale.to(base + tolerated) - shift.base, typical, risk),
  });
  const common = { base, current, isBeyondDoubt: false };
  if (!measured.isEnough) return { ...common, outcome: 'too-few', ...undecided() };

  const rangeOf = (of: Shift, uncertainty = uncertaintyOf(of, typical)): [number, number] => {
    const [centre, reach] = [shift.base + of.current - of.base, halfWidth(uncertainty, risk)];
    return [scale.from(centre - reach), scale.from(centre + reach)];
  };
  const range = rangeOf(shift);
  if ((range[0] > base || range[1] < base) && Math.abs(current - base) >= smallest) {
    const canBeSure = shift.baseRuns >= RUNS_TO_KNOW_DRIFT && measured.current.length >= FEWEST_SAMPLES;
    const isClear = (of: Shift): boolean => {
      const [low, high] = rangeOf(of, strictUncertaintyOf(of, typical));
      return current > base ? low >= base + smallest : high <= base - smallest;
    };
    const isBeyondDoubt = canBeSure && isClear(shift) && isClear(unfenced);
    return { ...common, outcome: current > base ? 'rose' : 'fell', range, isBeyondDoubt };
  }
  // The samples that were fenced in may be the very change, so they count before it is ruled out.
  const isNarrow = (ends: number[]): boolean => ends.every((end) => Math.abs(end - base) <= tolerated);
  const wide = isNarrow(range) ? rangeOf(unfenced) : range;
  if (isNarrow(wide)) return { ...common, outcome: 'same', range };
  // Without a reference, a burst of load on one check could not be told from a change.
  const [own] = measured.deviceDeviation === undefined ? [] : asTiming(measured);
  const reach = own && reachIfApart(own, timings, risk);
  if (reach !== undefined && Math.abs(current - base) >= smallest) {
    const apart: [number, number] = [scale.from(shift.current - reach), scale.from(shift.current + reach)];
    return { ...common, outcome: current > base ? 'rose' : 'fell', range: apart };
  }
  const needed = undecided();
  const isDrifting = needed.samplesNeeded === undefined && (shift.baseRuns > 1 || measured.lastingDrift > 0);
  return { ...common, outcome: isDrifting ? 'drifting' : 'too-few', range: wide, ...needed };
}

/** Enough to show the change that is seen, or else to rule out the smallest one. */
function samplesNeeded(measured: Measured, margin: number, typical: number, risk: number): number | undefined {
  const { unfenced, isEnough, current, bases } = measured;
  const noise = isEnough ? unfenced.noise : Math.max(unfenced.noise, ASSUMED_NOISE ** 2);
  // Single samples cannot tell noise from drift, and more of them are worth a try.
  const single = unfenced.noiseFreedom === 0 && { noise: Math.max(noise, unfenced.betweenRuns), betweenRuns: 0 };
  const shift = { ...unfenced, noise, leastDrift: measured.lastingDrift, ...single };
  const seen = Math.abs(shift.current - shift.base);
  const target = isEnough && seen > margin ? seen : Math.max(margin - (isEnough ? seen : 0), margin / 2);
  const isSettledBy = (samples: number): boolean => {
    // Drift is the same size however many samples show it.
    const drift = ((typical - 1) * unfenced.explained * samples) / shift.noise;
    const uncertainty = uncertaintyOf(withSamples(shift, samples), 1 + (drift || 0));
    return halfWidth(uncertainty, risk) + SPARE_ERRORS * uncertainty.error <= target;
  };
  let [low, high] = [Math.max(FEWEST_SAMPLES, Math.min(current.length, bases.at(-1)!.length) + 1), MOST_SAMPLES];
  if (low > high || !isSettledBy(high)) return undefined;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (isSettledBy(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
