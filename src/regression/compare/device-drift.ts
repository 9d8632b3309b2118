// How the device's own speed differs from that in the base runs, by the reference work that was timed beside the metrics.

import { mean, median } from '../../measure/statistics.js';
import { groupBy } from '../../support/group-by.js';
import type { ProfileRun } from '../history/profile-run.js';
import { robustDeviation } from '../statistics/shift.js';

const FEWEST_CHECKS = 3;
const WORTH_SAYING = Math.log(1.5);
const KIND_WORDS = new Map([
  ['compute', 'computing'],
  ['copy', 'copying'],
  ['handOver', 'handing over between threads'],
]);

/** Each shift is the logarithm of the time taken over that in the base runs, so above zero is slower. */
export interface DeviceDrift {
  /** Over the whole run, for each kind of work. */
  byKind: Map<string, number>;
  /** Of the middle kind, as each check ended. */
  byCheck: Map<string, number>;
  /** How far that differs from one check to the next. */
  deviation: number;
}

/** Nothing unless the run and a base run have timed the reference beside the same check. */
export function deviceDrift(current: ProfileRun, bases: readonly ProfileRun[]): DeviceDrift | undefined {
  const shifts = [...current.references].flatMap(([check, reference]) =>
    Object.keys(reference).flatMap((kind) => {
      const levelIn = (run: ProfileRun): number => Math.log(median(run.referenceTimes(check, kind)));
      const shift = levelIn(current) - median(bases.map(levelIn).filter(Number.isFinite));
      return Number.isFinite(shift) ? { check, kind, shift } : [];
    }),
  );
  if (shifts.length === 0) return undefined;
  const mediansBy = (key: 'check' | 'kind'): Map<string, number> =>
    new Map(
      [...groupBy(shifts, (one) => one[key])].map(([name, own]) => [name, median(own.map(({ shift }) => shift))]),
    );
  const byCheck = mediansBy('check');
  const deviation = byCheck.size >= FEWEST_CHECKS ? robustDeviation([...byCheck.values()]) : 0;
  return { byKind: mediansBy('kind'), byCheck, deviation };
}

/** The shift of the device as a whole, which it takes to move every timing. */
export function wholeShift({ byKind }: DeviceDrift): number {
  return median([...byKind.values()]);
}

/** The most that the device may have made one check's metric worse (1) or better (-1), whichever kind of work that is. */
export function mostExplained({ byKind, byCheck }: DeviceDrift, check: string | undefined, way: number): number {
  // A hand-over is several times quicker where both threads happen to share a core, and is only a part of any timing.
  const kinds = [...byKind].map(([kind, shift]) => (kind === 'handOver' ? mean([...byKind.values()]) : shift));
  const shifts = [...kinds, (check === undefined ? undefined : byCheck.get(check)) ?? 0];
  return Math.max(0, ...shifts.map((shift) => way * shift));
}

/** A sentence, if the device itself was far slower or faster. `wasBusier` is undefined where the load is not known. */
export function describeDeviceDrift({ byKind }: DeviceDrift, profile: string, wasBusier?: boolean): string | undefined {
  const moved = [...byKind].filter(([, shift]) => Math.abs(shift) >= WORTH_SAYING);
  if (moved.length === 0) return undefined;
  const each = moved.map(
    ([kind, shift]) => `${Number(Math.exp(shift).toPrecision(2))} times as long at ${KIND_WORDS.get(kind) ?? kind}`,
  );
  const isSlower = moved.some(([, shift]) => shift > 0);
  const cause = wasBusier
    ? ' The machine was busier.'
    : ' The machine was no busier just afterwards, so the device itself may be slower: look at its image and settings.';
  return `${profile}: the reference work took ${each.join(', and ')}.${isSlower && wasBusier !== undefined ? cause : ''}`;
}
