import type { DeviceInfo } from '../devices/device-info.js';
import { median, sum } from '../measure/statistics.js';
import { paceOf } from '../measure/timing/pace.js';
import { lengthOf, parseHoldUps } from '../measure/timing/timing-excuse.js';
import type { Calibration } from '../record/run-record.js';
import { android, fixture, probes } from './android.js';
import { currentCheck } from './check.js';

const CALLS = 5;
const MOST_TRIES = 3;
/** A control that lost this share of the time shows a machine that was busy, as an emulator is just after its boot. */
const BUSY_SHARE = 0.2;

const triesLeft = new WeakMap<DeviceInfo, number>();

const tenths = (ms: number): number => Math.round(ms * 10) / 10;

/**
 * How fast this device is. The first call in a session draws on the stage for about a second to find out, so make it
 * before the check begins to record. If the machine was busy then, the next two calls may do so again.
 */
export async function calibration(): Promise<Calibration> {
  const { info } = currentCheck().device;
  const [known, left] = [info.calibration, triesLeft.get(info) ?? MOST_TRIES];
  if (known && left === 0) return known;
  const { figures, wasBusy } = await measure();
  triesLeft.set(info, wasBusy ? left - 1 : 0);
  return (info.calibration = known && known.frameMs < figures.frameMs ? known : figures);
}

async function measure(): Promise<{ figures: Calibration; wasBusy: boolean }> {
  const [refreshRate, control] = await Promise.all([fixture.refreshRate(), probes.SchedulingControl.new(true)]);
  const began = performance.now();
  const pace = async (readsBack: boolean): Promise<number | undefined> => {
    const ms = paceOf(await probes.DrawingPace.measure(readsBack));
    return ms === undefined ? undefined : tenths(Math.max(1000 / refreshRate, ms));
  };
  const frameMs = await pace(false);
  if (frameMs === undefined) throw new Error("The fixture's stage draws no frames, so the device's pace is unknown.");
  const readBackFrameMs = await pace(true);
  const lostMs = sum(parseHoldUps(await control.rows()).map(lengthOf));
  const wasBusy = lostMs > BUSY_SHARE * (performance.now() - began);
  await control.close();
  const figures = { refreshMs: tenths(1000 / refreshRate), frameMs, readBackFrameMs, callMs: await timeCall() };
  return { figures, wasBusy };
}

async function timeCall(): Promise<number> {
  const calls: number[] = [];
  while (calls.length < CALLS) {
    const began = performance.now();
    await android.now();
    calls.push(performance.now() - began);
  }
  return tenths(median(calls));
}
