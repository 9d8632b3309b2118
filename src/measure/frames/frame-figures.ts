import { median, percentile } from '../statistics.js';
import { type Frame, isUsable, type Stage, type UsableFrame } from './frame.js';
import { type JankCounters, possibleIntervals } from './refresh-intervals.js';

const SLOWEST_LISTED = 5;

export interface SlowFrame {
  /** From the first usable frame. */
  atMs: number;
  totalMs: number;
  budgetMs: number | null;
  stage: Stage;
  stageMs: number;
}

export interface IntervalFigures {
  intervalMs: number;
  frames: number;
  late: number;
}

/** What is known of the refresh rate of rows that do not state it. */
export interface RateEvidence {
  /** In Hz, as the user gave it. */
  refreshRate?: number;
  counters?: JankCounters;
}

/** Every figure is null when there is no usable row to take it from. */
export interface FrameFigures {
  /** The sum of `usable`, `flagged` and `corrupt`. */
  rows: number;
  usable: number;
  flagged: number;
  corrupt: number;
  /** Rows with a negative or 2^63-1 time. That value is ignored; the row is corrupt only if it needs it. */
  withPlaceholders: number;
  worstMs: number | null;
  p50Ms: number | null;
  p90Ms: number | null;
  p95Ms: number | null;
  p99Ms: number | null;
  /** The refresh interval that most rows state or, before API 31, the longest that fits them. Null if `late` is. */
  intervalMs: number | null;
  intervalSource: 'rows' | 'given' | 'inferred' | null;
  /** Each interval that the rows state, with its own frames; or each that they may have, with all of them. */
  intervals: IntervalFigures[];
  /** Usable frames that took longer than their budget. Null if that depends on an interval that is not known. */
  late: number | null;
  /** How many of the late frames spent most of their time in each stage. */
  lateByStage: Partial<Record<Stage, number>>;
  slowest: SlowFrame[];
}

export function frameFigures(frames: readonly Frame[], evidence: RateEvidence = {}): FrameFigures {
  const usable = frames.filter(isUsable);
  const flagged = frames.filter(({ flags }) => flags !== 0).length;
  const durations = usable.map(({ timing }) => timing.totalMs);
  const rank = (which: number): number | null => (usable.length > 0 ? percentile(durations, which) : null);
  const { intervalMs, intervalSource, intervals } = intervalsOf(usable, evidence);
  const budgetOf = ({ timing }: UsableFrame): number | null => timing.budgetMs ?? intervalMs;
  const late = lateAt(usable, intervalMs);
  const lateByStage: FrameFigures['lateByStage'] = {};
  for (const { timing } of late) lateByStage[timing.stage] = (lateByStage[timing.stage] ?? 0) + 1;
  const isJudged = usable.some((frame) => budgetOf(frame) !== null);
  const slowest = (isJudged ? late : usable).toSorted((a, b) => b.timing.totalMs - a.timing.totalMs);
  const firstNs = usable.reduce((first, { startNs }) => Math.min(first, startNs), Infinity);
  return {
    rows: frames.length,
    usable: usable.length,
    flagged,
    corrupt: frames.length - usable.length - flagged,
    withPlaceholders: frames.filter(({ hasPlaceholder }) => hasPlaceholder).length,
    worstMs: rank(100),
    p50Ms: rank(50),
    p90Ms: rank(90),
    p95Ms: rank(95),
    p99Ms: rank(99),
    intervalMs,
    intervalSource,
    intervals,
    late: isJudged ? late.length : null,
    lateByStage,
    slowest: slowest.slice(0, SLOWEST_LISTED).map((frame) => {
      const { totalMs, stage, stageMs } = frame.timing;
      return { atMs: (frame.startNs - firstNs) / 1e6, totalMs, budgetMs: budgetOf(frame), stage, stageMs };
    }),
  };
}

function lateAt(frames: UsableFrame[], intervalMs: number | null): UsableFrame[] {
  return frames.filter(({ timing }) => timing.totalMs > (timing.budgetMs ?? intervalMs ?? Infinity));
}

function intervalsOf(
  frames: UsableFrame[],
  { refreshRate, counters }: RateEvidence,
): Pick<FrameFigures, 'intervalMs' | 'intervalSource' | 'intervals'> {
  const stated = byStatedRate(frames)
    .map((group) => figuresAt(group, median(group.flatMap(({ timing }) => timing.intervalMs ?? []))))
    .sort((a, b) => b.frames - a.frames);
  if (stated[0]) return { intervalMs: stated[0].intervalMs, intervalSource: 'rows', intervals: stated };
  const isGiven = refreshRate !== undefined && frames.length > 0;
  const possible = isGiven ? [1000 / refreshRate] : possibleIntervals(frames, counters);
  const intervals = possible.map((ms) => figuresAt(frames, ms));
  const [longest] = intervals;
  if (!longest || intervals.some(({ late }) => late !== longest.late)) {
    return { intervalMs: null, intervalSource: null, intervals };
  }
  return { intervalMs: longest.intervalMs, intervalSource: isGiven ? 'given' : 'inferred', intervals };
}

function figuresAt(frames: UsableFrame[], intervalMs: number): IntervalFigures {
  return { intervalMs, frames: frames.length, late: lateAt(frames, intervalMs).length };
}

/** Some devices state the interval as they measure it, so that one rate has values a little apart. */
function byStatedRate(frames: UsableFrame[]): UsableFrame[][] {
  const groups: { ms: number; frames: UsableFrame[] }[] = [];
  for (const frame of frames) {
    const ms = frame.timing.intervalMs;
    if (ms === null) continue;
    const group = groups.find((known) => Math.abs(known.ms - ms) <= 0.03 * ms);
    if (group) group.frames.push(frame);
    else groups.push({ ms, frames: [frame] });
  }
  return groups.map((group) => group.frames);
}
