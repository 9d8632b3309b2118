/** Each stage runs from its timestamp to the next stage's, and the last one to FrameCompleted. */
const STAGES = [
  ['IntendedVsync', 'main thread busy'],
  ['HandleInputStart', 'input'],
  ['AnimationStart', 'animation'],
  ['PerformTraversalsStart', 'layout'],
  ['DrawStart', 'draw'],
  ['SyncQueued', 'render thread busy'],
  ['SyncStart', 'sync and upload'],
  ['IssueDrawCommandsStart', 'draw commands'],
  ['SwapBuffers', 'swap and GPU'],
] as const;
const USED_TIMES = [...STAGES.map(([column]) => column), 'FrameDeadline', 'FrameCompleted'];

const NS_PER_MS = 1e6;
const LONGEST_FRAME_NS = 60e9;
const LONGEST_INTERVAL_NS = 1e9;
/** HWUI writes 2^63-1 for "never", which a double can only approach. */
const PLACEHOLDER_FROM = 2 ** 62;

export type Stage = (typeof STAGES)[number][1];

export interface FrameTiming {
  /** From the vsync that it was meant for until it was done. */
  totalMs: number;
  /** The time to its deadline or, failing that, the refresh interval. Both are absent before API 31. */
  budgetMs: number | null;
  intervalMs: number | null;
  /** How much of the time was a wait for a buffer. */
  dequeueMs: number;
  /** The stage that took longest. */
  stage: Stage;
  stageMs: number;
}

/** One row of framestats. */
export interface Frame {
  /** The same in every dump that holds the frame, even one taken before it was complete. */
  key: string;
  /** A bit mask. HWUI sets a bit on frames that are not to be judged, such as a window's first. */
  flags: number;
  startNs: number;
  hasPlaceholder: boolean;
  /** Null when the row is corrupt. */
  timing: FrameTiming | null;
}

export type UsableFrame = Frame & { timing: FrameTiming };

export function isUsable(frame: Frame): frame is UsableFrame {
  return frame.flags === 0 && frame.timing !== null;
}

export function isTimestamp(value: number): boolean {
  return value > 0 && value < PLACEHOLDER_FROM;
}

/** `at` gives a column's value, or NaN. A row that is not `whole` may have lost any of its cells. */
export function frameFrom(at: (column: string) => number, whole = true): Frame {
  const flags = at('Flags');
  return {
    key: [at('IntendedVsync'), at('SyncStart')].join(),
    flags: flags >= 0 ? flags : 0,
    startNs: at('IntendedVsync'),
    hasPlaceholder: USED_TIMES.some((column) => at(column) < 0 || at(column) >= PLACEHOLDER_FROM),
    timing: whole && flags >= 0 ? timingFrom(at) : null,
  };
}

function timingFrom(at: (column: string) => number): FrameTiming | null {
  const [start, end] = [at('IntendedVsync'), at('FrameCompleted')];
  // The ring reuses its slots, so an unfinished frame shows zero or the completion of the frame 120 before it.
  if (!isTimestamp(start) || !(end > start && end - start <= LONGEST_FRAME_NS)) return null;
  // Before API 36 these two names are swapped against their values. The interval is the one that is no timestamp.
  const interval = [at('FrameInterval'), at('FrameStartTime')].find(
    (value) => value >= NS_PER_MS && value <= LONGEST_INTERVAL_NS,
  );
  const toDeadline = at('FrameDeadline') - start;
  const budget = toDeadline > 0 && toDeadline <= LONGEST_FRAME_NS ? toDeadline : interval;
  return {
    totalMs: (end - start) / NS_PER_MS,
    budgetMs: budget === undefined ? null : budget / NS_PER_MS,
    intervalMs: interval === undefined ? null : interval / NS_PER_MS,
    dequeueMs: Math.max(at('DequeueBufferDuration') || 0, 0) / NS_PER_MS,
    ...longestStage(at, start, end),
  };
}

/** A timestamp that is missing or out of order gives its time to the stage before it. */
function longestStage(
  at: (column: string) => number,
  start: number,
  end: number,
): Pick<FrameTiming, 'stage' | 'stageMs'> {
  let longest: { stage: Stage; stageMs: number } = { stage: 'main thread busy', stageMs: 0 };
  let until = end;
  for (const [column, stage] of STAGES.toReversed()) {
    const from = at(column);
    if (!(from >= start && from <= until)) continue;
    const stageMs = (until - from) / NS_PER_MS;
    if (stageMs > longest.stageMs) longest = { stage, stageMs };
    until = from;
  }
  return longest;
}
