import { nanosToMs, probeRows } from '../probe-rows.js';
import { mean } from '../statistics.js';

/** The first frames fill the renderer's queue, so nothing holds them back. */
const FILLING_FRAMES = 3;
const FEWEST_GAPS = 4;
/** A stall is what the checks look for, so the longest gaps must not pass for the device's own pace. */
const SHARE_LEFT_OUT = 0.15;

/** The usual time from one frame to the next, from `DrawingPace.measure`. Nothing if too few were drawn. */
export function paceOf(rows: Buffer): number | undefined {
  const times = probeRows(rows, 1)
    .slice(FILLING_FRAMES)
    .map(([time = 0]) => nanosToMs(time));
  const gaps = times.slice(1).map((time, index) => time - (times[index] ?? 0));
  if (gaps.length < FEWEST_GAPS) return undefined;
  return mean(gaps.toSorted((a, b) => a - b).slice(0, -Math.ceil(SHARE_LEFT_OUT * gaps.length)));
}
