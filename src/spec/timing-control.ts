import { AssertionError } from 'node:assert';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Thread } from '../bridge/handles.js';
import { timingOfComparison } from '../measure/timing/failed-comparison.js';
import { nanosToMs } from '../measure/probe-rows.js';
import {
  allowingForPace,
  type Excuse,
  excuseFor,
  isMet,
  parseHoldUps,
  type Timing,
} from '../measure/timing/timing-excuse.js';
import { android, probes } from './android.js';
import { calibration } from './calibration.js';
import { currentCheck } from './check.js';
import { inconclusive } from './requirements.js';

const TOO_BUSY = 'The machine was too busy to tell.';

export interface TimingControl {
  /**
   * Fails if a timing is gross, or misses its limit by more than the control lost. If there are only misses that the
   * control explains, the check ends as inconclusive, so call it last.
   */
  judge(...timings: Timing[]): Promise<void>;
  /** The same for the first assertion that fails, if it compares two numbers by size. Any other is never excused. */
  judge(assertions: () => unknown): Promise<void>;
  /** Whether `judge` would end the check as inconclusive, for a check that can then measure more. */
  cannotTell(...timings: Timing[]): Promise<boolean>;
}

export interface TimingControlOptions {
  /** Nothing is excused unless the control was once held up for this long. */
  excusedByMs?: number;
  /** Whose priority the control takes: the main thread's, for frames, or a worker's, for calls and downloads. */
  standsFor?: Thread;
}

/** A fixed wait, for a check whose subject is the passing of time, or that something does not happen. */
export function letPass(ms: number): Promise<void> {
  return sleep(ms);
}

/** Those that miss their limit even at this device's pace. */
async function missesAmong(timings: Timing[]): Promise<Timing[]> {
  const missed = timings.filter((timing) => !isMet(timing));
  if (!missed.some(({ waitsForFrames }) => waitsForFrames)) return missed;
  const { frameMs, refreshMs } = currentCheck().device.info.calibration ?? (await calibration());
  return missed.map((timing) => allowingForPace(timing, frameMs - refreshMs)).filter((timing) => !isMet(timing));
}

/** Starts measuring how promptly the device's machine runs a thread that has nothing to do with the check. */
export async function startTimingControl({
  excusedByMs,
  standsFor = 'main',
}: TimingControlOptions = {}): Promise<TimingControl> {
  const [probe, began] = await Promise.all([probes.SchedulingControl.new(standsFor === 'main'), android.now()]);

  async function excusesFor(missed: Timing[]): Promise<Excuse[]> {
    if (missed.length === 0) return [];
    const holdUps = parseHoldUps(await probe.rows());
    const watched = { fromMs: nanosToMs(began), toMs: nanosToMs(await android.now()) };
    return missed.map((timing) => excuseFor(timing, { watched, holdUps, excusedByMs }));
  }

  async function judgeTimings(timings: Timing[]): Promise<void> {
    const excuses = await excusesFor(await missesAmong(timings));
    const failures = excuses.filter(({ isEnough }) => !isEnough);
    if (failures.length > 0) throw new AssertionError({ message: failures.map(({ text }) => text).join('\n') });
    if (excuses.length > 0) inconclusive([TOO_BUSY, ...excuses.map(({ text }) => text)].join('\n'));
  }

  async function judgeAssertions(assertions: () => unknown): Promise<void> {
    try {
      await assertions();
    } catch (error) {
      const timing = error instanceof Error && 'matcherResult' in error && timingOfComparison(error.message);
      const [excuse] = await excusesFor(timing ? [timing] : []);
      if (excuse?.isEnough) inconclusive(`${TOO_BUSY}\n${excuse.text}`);
      throw error;
    }
  }

  return {
    judge: (...given: Timing[] | [() => unknown]) =>
      typeof given[0] === 'function' ? judgeAssertions(given[0]) : judgeTimings(given as Timing[]),
    async cannotTell(...timings) {
      const excuses = await excusesFor(await missesAmong(timings));
      return excuses.length > 0 && excuses.every(({ isEnough }) => isEnough);
    },
  };
}
