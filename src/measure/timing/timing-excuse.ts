import { nanosToMs, probeRows } from '../probe-rows.js';
import { sum } from '../statistics.js';

/** A stretch of time on the device's clock, which events and frames carry too. */
export interface Span {
  fromMs: number;
  toMs: number;
}

/** A measurement that a busy machine can upset, with its limit. */
export type Timing = ({ atMost: number; atLeast?: never } | { atLeast: number; atMost?: never }) & {
  /** What was measured, with its unit. */
  name: string;
  value: number;
  /** From this value on it fails, however busy the machine was. */
  gross: number;
  /** The lost time that explains one unit of the value, such as a frame's length. The default, 1, suits milliseconds. */
  unitMs?: number;
  /** When it was measured: one span, or several that do not overlap. By default, since the control started. */
  during?: Span | readonly Span[];
  /** It is one wait, so only the longest hold-up explains it, not their sum. */
  unbroken?: boolean;
  /** How many frames it may have to wait for. The limit moves by what those take on this device beyond an interval. */
  waitsForFrames?: number;
};

/** What the control thread went through. */
export interface ControlRecord {
  watched: Span;
  holdUps: readonly Span[];
  /** Nothing is excused without one hold-up this long. */
  excusedByMs?: number;
}

export interface Excuse {
  isEnough: boolean;
  /** The miss, and why the machine does or does not explain it. */
  text: string;
}

/** Even an idle machine wakes a thread late. It is busy if it once took a frame at 60 Hz, or this share of the time. */
const BUSY_HOLD_UP_MS = 16;
const BUSY_SHARE = 0.05;
/** Less than this is the measurement's own error. */
const LEAST_EXTRA_MS = 1;
const FURTHEST_TO_GROSS = 0.75;

export const lengthOf = ({ fromMs, toMs }: Span): number => Math.max(0, toMs - fromMs);
const overlapOf = (a: Span, b: Span): number =>
  lengthOf({ fromMs: Math.max(a.fromMs, b.fromMs), toMs: Math.min(a.toMs, b.toMs) });
const rounded = (value: number): number => Math.round(value * 100) / 100;

/** From `SchedulingControl.rows()`. */
export function parseHoldUps(bytes: Buffer): Span[] {
  return probeRows(bytes, 2).map(([end = 0, length = 0]) => ({
    fromMs: nanosToMs(end - length),
    toMs: nanosToMs(end),
  }));
}

/** How far a value is on the wrong side of the timing's limit. */
function missOf(timing: Timing, value: number): number {
  return timing.atMost === undefined ? timing.atLeast - value : value - timing.atMost;
}

/** A value that is not finite was not measured, so it meets no limit. */
export function isMet(timing: Timing): boolean {
  const { name, gross, unitMs = 1 } = timing;
  if (!(Number.isFinite(gross) && missOf(timing, gross) > 0 && unitMs > 0)) {
    throw new Error(`"${name}" needs atMost or atLeast, a finite gross beyond that, and a unitMs above 0.`);
  }
  return Number.isFinite(timing.value) && missOf(timing, timing.value) <= 0;
}

/** Moves a limit by what slow frames add, each `extraMs`, but never as far as what is gross. */
export function allowingForPace(timing: Timing, extraMs: number): Timing {
  const { name, gross, unitMs = 1, waitsForFrames = 0 } = timing;
  const allowance = Math.min((waitsForFrames * extraMs) / unitMs, FURTHEST_TO_GROSS * missOf(timing, gross));
  if (!(allowance > 0 && extraMs >= LEAST_EXTRA_MS)) return timing;
  const named = `${name} (allowing ${rounded(allowance)} for this device's slow frames)`;
  return timing.atMost === undefined
    ? { ...timing, name: named, atLeast: timing.atLeast - allowance }
    : { ...timing, name: named, atMost: timing.atMost + allowance };
}

/** Whether the time that the control lost explains a timing that missed its limit. */
export function excuseFor(timing: Timing, { watched, holdUps, excusedByMs }: ControlRecord): Excuse {
  const { name, value, gross, unitMs = 1, during = watched, unbroken } = timing;
  const limit =
    timing.atMost === undefined ? `at least ${rounded(timing.atLeast)}` : `at most ${rounded(timing.atMost)}`;
  const answer = (isEnough: boolean, why: string): Excuse => ({
    isEnough,
    text: `${name}: ${rounded(value)}, but should be ${limit}. ${why}`,
  });
  const miss = missOf(timing, value);
  if (!Number.isFinite(value)) return answer(false, 'It was not measured.');
  if (miss >= missOf(timing, gross)) return answer(false, `From ${rounded(gross)}, no load excuses it.`);

  const spans = [during].flat();
  const waits = spans.flatMap((span) => holdUps.map((holdUp) => overlapOf(span, holdUp)));
  const duration = sum(spans.map(lengthOf));
  const [total, longest] = [sum(waits), waits.reduce((a, b) => Math.max(a, b), 0)];
  const isBusy =
    excusedByMs === undefined ? longest >= BUSY_HOLD_UP_MS || total > BUSY_SHARE * duration : longest >= excusedByMs;
  const explained = isBusy ? (unbroken ? longest : total) / unitMs : 0;
  const lost = `${total.toFixed(0)} of ${duration.toFixed(0)} ms, up to ${longest.toFixed(0)} at once`;
  return answer(
    isBusy && miss <= explained,
    `A control thread lost ${lost}, which explains a miss of ${rounded(explained)}.`,
  );
}
