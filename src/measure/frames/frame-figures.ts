import { median, percentile } from '../statistics.js';
import { type Frame, isUsable, type Stage, type UsableFrame } from './frame.js';

const SLOWEST_LISTED = 5;
/** From 240 Hz to 30 Hz. */
const [SHORTEST_INTERVAL_MS, LONGEST_INTERVAL_MS] = [4, 34];

export interface SlowFrame {
  /** From the first usable frame. */
  atMs: number;
  totalMs: number;
  budgetMs: number | null;
  stage: Stage;
  stageMs: number;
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
  /** The refresh interval: as the rows state it or, before API 31, from the spacing of their vsyncs. */
  intervalMs: number | null;
  /** Usable frames that took longer than their budget. */
  late: number | null;
  /** How many of the late frames spent most of their time in each stage. */
  lateByStage: Partial<Record<Stage, number>>;
  slowest: SlowFrame[];
}

export function frameFigures(frames: readonly Frame[]): FrameFigures {
  const usable = frames.filter(isUsable);
  const flagged = frames.filter(({ flags }) => flags !== 0).length;
  const durations = usable.map(({ timing }) => timing.totalMs);
  const rank = (which: number): number | null => (usable.length > 0 ? percentile(durations, which) : null);
  const intervalMs = refreshInterval(usable);
  const budgetOf = ({ timing }: UsableFrame): number | null => timing.budgetMs ?? intervalMs;
  const late = usable.filter((frame) => frame.timing.totalMs > (budgetOf(frame) ?? Infinity));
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
    late: isJudged ? late.length : null,
    lateByStage,
    slowest: slowest.slice(0, SLOWEST_LISTED).map((frame) => {
      const { totalMs, stage, stageMs } = frame.timing;
      return { atMs: (frame.startNs - firstNs) / 1e6, totalMs, budgetMs: budgetOf(frame), stage, stageMs };
    }),
  };
}

function refreshInterval(frames: UsableFrame[]): number | null {
  const stated = frames.flatMap(({ timing }) => timing.intervalMs ?? []);
  if (stated.length > 0) return median(stated);
  const spacings = frames
    .map(({ startNs }, index) => (startNs - (frames[index - 1]?.startNs ?? NaN)) / 1e6)
    .filter((ms) => ms >= SHORTEST_INTERVAL_MS && ms <= LONGEST_INTERVAL_MS);
  // Frames are a whole number of intervals apart, so the short spacings are the interval.
  return spacings.length > 1 ? percentile(spacings, 10) : null;
}
