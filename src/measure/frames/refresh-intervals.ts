import { median } from '../statistics.js';
import type { UsableFrame } from './frame.js';

/** From 240 Hz to 30 Hz. */
const [SHORTEST_MS, LONGEST_MS] = [4, 34];
/** An app may draw on every second or third vsync, of a display of up to 144 Hz. */
const SHORTEST_UNSEEN_MS = 6.8;
/** After a longer rest, the device's model of the vsync has been set anew. */
const LONGEST_SPACING_MS = 105;
const JITTER_MS = 0.5;
/** A stretch this long at 48 Hz or more may be the display's own change of rate. */
const [STRETCH_FRAMES, LONGEST_CHANGED_MS] = [20, 21];

/** What the device counted, over frames that include the rows. */
export interface JankCounters {
  total: number | null;
  janky: number | null;
  /** Each bucket's shortest time, and its frames, in rising order. */
  histogram?: [ms: number, frames: number][];
}

/**
 * Before API 31 the rows do not state the refresh interval, and their vsyncs show only a multiple of it. These are all
 * the intervals that fit them, longest first, less those that the device's count of janky frames rules out.
 */
export function possibleIntervals(frames: readonly UsableFrame[], counters?: JankCounters): number[] {
  const spacings = frames
    .map(({ startNs }, index) => (startNs - (frames[index - 1]?.startNs ?? NaN)) / 1e6)
    .filter((ms) => ms >= SHORTEST_MS && ms <= LONGEST_SPACING_MS);
  const seen = commonSpacings(spacings);
  const fitted = seen.flatMap(fractionsOf).map((ms) => ({ ms, fits: multiplesIn(spacings, ms) }));
  // A shorter interval fits a few stray spacings by chance.
  const enough = Math.max(...fitted.map(({ fits }) => fits)) - Math.max(1, 0.02 * spacings.length);
  const whole = fitted.filter(({ fits }) => fits >= Math.max(enough, 0.8 * spacings.length)).map(({ ms }) => ms);
  const inPart = seen.filter((ms) => ms <= LONGEST_CHANGED_MS && longestStretch(spacings, ms) >= STRETCH_FRAMES);
  const all = distinct([...whole, ...inPart]);
  const agreeing = all.filter((ms) => !counters || agreesWith(counters, frames, ms));
  // An interval that fits only a part is a doubt, and never the answer.
  if (whole.length === 0) return all.length > 1 ? all : [];
  return agreeing.some((ms) => whole.includes(ms)) ? agreeing : all;
}

/** Those that came at least twice, shortest first. */
function commonSpacings(spacings: number[]): number[] {
  const sorted = spacings.filter((ms) => ms <= LONGEST_MS).sort((a, b) => a - b);
  const groups: number[][] = [];
  for (const ms of sorted) {
    const group = groups.at(-1);
    if (group && ms - group[0]! <= 2 * JITTER_MS) group.push(ms);
    else groups.push([ms]);
  }
  const least = Math.max(2, 0.02 * sorted.length);
  return groups.filter((group) => group.length >= least).map((group) => median(group));
}

function fractionsOf(ms: number): number[] {
  return Array.from({ length: Math.max(Math.floor(ms / SHORTEST_UNSEEN_MS), 1) }, (_, index) => ms / (index + 1));
}

function multiplesIn(spacings: number[], intervalMs: number): number {
  const offBy = (ms: number): number => Math.abs(ms - Math.max(Math.round(ms / intervalMs), 1) * intervalMs);
  return spacings.filter((ms) => offBy(ms) <= JITTER_MS + 0.01 * ms).length;
}

function longestStretch(spacings: number[], intervalMs: number): number {
  let [longest, length] = [0, 0];
  for (const ms of spacings) {
    length = Math.abs(ms - intervalMs) <= JITTER_MS ? length + 1 : 0;
    longest = Math.max(longest, length);
  }
  return longest;
}

function distinct(intervals: number[]): number[] {
  const isFirst = (ms: number, index: number): boolean =>
    intervals.findIndex((other) => Math.abs(other - ms) <= 0.04 * ms) === index;
  return intervals.filter(isFirst).sort((a, b) => b - a);
}

/** HWUI counts a frame as janky if it took longer than the interval, though it may forgive the wait for a buffer. */
function agreesWith({ total, janky, histogram }: JankCounters, frames: readonly UsableFrame[], ms: number): boolean {
  if (total === null || janky === null || total < frames.length) return true;
  const [shortest, longest] = [0.99 * ms, 1.01 * ms];
  const surely = frames.filter(({ timing }) => timing.totalMs - timing.dequeueMs > longest).length;
  const perhaps = frames.filter(({ timing }) => timing.totalMs >= shortest).length + total - frames.length;
  if (janky < surely || janky > perhaps) return false;
  const count = (isWanted: (index: number) => boolean): number =>
    (histogram ?? []).reduce((sum, [, inBucket], index) => sum + (isWanted(index) ? inBucket : 0), 0);
  if (!histogram || count(() => true) !== total) return true;
  const startOf = (index: number): number => (index === 0 ? 0 : (histogram[index]?.[0] ?? Infinity));
  return (
    count((index) => startOf(index) > longest) <= janky && janky <= count((index) => startOf(index + 1) > shortest)
  );
}
