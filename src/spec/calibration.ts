import { median } from '../measure/statistics.js';
import { paceOf } from '../measure/timing/pace.js';
import type { Calibration } from '../record/run-record.js';
import { android, fixture, probes } from './android.js';
import { currentCheck } from './check.js';

const CALLS = 5;

const tenths = (ms: number): number => Math.round(ms * 10) / 10;

/**
 * How fast this device is. The first call in a session draws on the stage for about a second to find out, so make it
 * before the check begins to record.
 */
export async function calibration(): Promise<Calibration> {
  const { info } = currentCheck().device;
  return (info.calibration ??= await measure());
}

async function measure(): Promise<Calibration> {
  const refreshMs = 1000 / (await fixture.refreshRate());
  // What cannot be measured is taken to be fast, which widens no limit.
  const pace = async (readsBack: boolean): Promise<number> =>
    Math.max(refreshMs, paceOf(await probes.DrawingPace.measure(readsBack)) ?? 0);
  const [frameMs, readBackFrameMs] = [await pace(false), await pace(true)];
  const calls: number[] = [];
  while (calls.length < CALLS) {
    const began = performance.now();
    await android.now();
    calls.push(performance.now() - began);
  }
  return {
    refreshMs: tenths(refreshMs),
    frameMs: tenths(frameMs),
    readBackFrameMs: tenths(readBackFrameMs),
    callMs: tenths(median(calls)),
  };
}
