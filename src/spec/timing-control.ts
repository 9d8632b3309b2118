import { setTimeout as sleep } from 'node:timers/promises';
import { nanosToMs, probeRows } from '../measure/probe-rows.js';
import { probes } from './android.js';
import { inconclusive } from './requirements.js';

/** The control is bad if it was once held up for a whole frame at 60 Hz, or lost this share of its time in all. */
const LONGEST_DELAY_MS = 16;
const LARGEST_SHARE_LOST = 0.05;

export interface TimingControl {
  /** Runs assertions about timing. If they fail while the control was bad too, the check is inconclusive. */
  judge(assertions: () => unknown): Promise<void>;
}

/** A fixed wait, for a check whose subject is the passing of time, or that something does not happen. */
export function letPass(ms: number): Promise<void> {
  return sleep(ms);
}

/**
 * Starts measuring how promptly the device's machine runs a thread that has nothing to do with the check. A check that
 * only a longer hold-up could upset gives that as `excusedByMs`, so that a hiccup does not excuse a gross fault.
 */
export async function startTimingControl({ excusedByMs = LONGEST_DELAY_MS } = {}): Promise<TimingControl> {
  const recorder = await probes.SchedulingControl.new();
  const began = performance.now();
  return {
    async judge(assertions) {
      try {
        await assertions();
      } catch (error) {
        const delays = probeRows(await recorder.rows(), 2).map(([, nanos = 0]) => nanosToMs(nanos));
        const longest = Math.max(0, ...delays);
        const share = delays.reduce((sum, delay) => sum + delay, 0) / (performance.now() - began);
        const isAssertion = error instanceof Error && 'matcherResult' in error;
        if (!isAssertion || (longest < excusedByMs && share < LARGEST_SHARE_LOST)) throw error;
        inconclusive(
          `The machine was too busy to tell: a control thread waited up to ${longest.toFixed(0)} ms, ` +
            `and lost ${(share * 100).toFixed(0)}% of its time. Without that, this would be a failure:\n${error.message}`,
        );
      }
    },
  };
}
