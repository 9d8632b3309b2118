import { nanosToMs, probeRows } from '../probe-rows.js';

/** The first frames fill the renderer's queue, so nothing holds them back. */
const FILLING_FRAMES = 3;
/** A stall is what the checks look for, so the longest gaps must not pass for the device's own pace. */
const SHARE_LEFT_OUT = 0.15;

/**
 * The time within which a frame follows the last, from `DrawingPace.measure`. It is the longest ordinary gap and not
 * the mean, since a software renderer's frames vary severalfold. Nothing if not even two frames were drawn.
 */
export function paceOf(rows: Buffer): number | undefined {
  const times = probeRows(rows, 1).map(([time = 0]) => nanosToMs(time));
  const all = times.slice(1).map((time, index) => time - (times[index] ?? 0));
  const gaps = all.slice(Math.min(FILLING_FRAMES, all.length - 1)).sort((a, b) => b - a);
  return gaps[Math.floor(SHARE_LEFT_OUT * gaps.length)];
}
