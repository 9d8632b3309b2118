// One base run cannot show how far a metric drifts. How far all the timings lie from it can.

import { mean, median } from '../../measure/statistics.js';
import { distinct } from '../../support/distinct.js';
import { MAD_TO_DEVIATION, robustDeviation, type Shift } from './shift.js';

/** With fewer checks, one that has really changed would pass for drift. */
export const FEWEST_GROUPS = 4;
const SURELY_MOVED = Math.log(3);
export const STRAY_DEVIATIONS = 5;
/** Deviations of the estimate within which it may be chance. */
const CHANCE = 1.5;

export interface PairedTiming {
  group: string;
  /** 1 if a rise is worse, else -1. */
  worse: number;
  /** On a scale of logarithms. */
  shift: Shift;
}

export interface PairDrift {
  /** How many times more the timings differ from their base than their noise explains, as a variance. */
  ratio: number;
  freedom: number;
}

export function worsening({ worse, shift }: PairedTiming): number {
  return worse * (shift.current - shift.base);
}

/** Gives the drift that the timings of all checks but one show, if they show any. */
export function pairDrift(timings: readonly PairedTiming[]): (except: string | undefined) => PairDrift | undefined {
  const steady = timings
    .map((timing) => ({ ...timing, moved: worsening(timing) }))
    .filter(({ moved, shift }) => Math.abs(moved) < SURELY_MOVED && shift.noiseFreedom > 2);
  if (distinct(steady, ({ group }) => group).length < FEWEST_GROUPS) return () => undefined;
  // A move that they share is not drift, and nor is staying behind when the others make it.
  const common = commonMove(steady.map(({ moved }) => moved));
  const errors = steady.map(({ group, moved, shift: { noiseError, noiseFreedom } }) => {
    const studentVariance = noiseFreedom / (noiseFreedom - 2);
    const distance = Math.min(Math.abs(moved), Math.abs(moved - common));
    return { group, error: distance / Math.sqrt(noiseError * studentVariance) };
  });
  const fence = STRAY_DEVIATIONS * MAD_TO_DEVIATION * median(errors.map(({ error }) => error));
  return (except) => {
    const kept = errors.filter(({ group, error }) => error <= fence && group !== except);
    const ratio = mean(kept.map(({ error }) => error ** 2));
    return kept.length > 1 && ratio > 1 + CHANCE * Math.sqrt(2 / kept.length)
      ? { ratio, freedom: kept.length - 1 }
      : undefined;
  };
}

/** The move that half of them or more have made, if it stands out from their scatter. */
function commonMove(moves: readonly number[]): number {
  const sorted = moves.toSorted((a, b) => a - b);
  const [low, high] = [sorted[(sorted.length - 1) >> 1]!, sorted[sorted.length >> 1]!];
  const middle = Math.abs(low) > Math.abs(high) ? low : high;
  return Math.abs(middle) > robustDeviation(moves) / 2 ? middle : 0;
}
