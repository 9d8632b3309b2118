// The attachments that the report page draws. docs/writing-a-spec.md describes each field.
// The page's own code imports this file, so it uses nothing of Node's.

export const TIMELINE_TYPES = {
  frames: 'application/vnd.droidproof.frames+json',
  video: 'application/vnd.droidproof.video+json',
  buffering: 'application/vnd.droidproof.buffering+json',
  sound: 'application/vnd.droidproof.sound+json',
} as const;

/** A late frame that took this long is one that a person notices. */
export const STALL_MS = 100;

export interface TimelineFrame {
  /** When it was due to begin, on any one clock. Android gives none before API 26. */
  startMs?: number;
  totalMs: number;
  /** Absent from a frame that is not to be judged, such as a window's first. */
  budgetMs?: number;
  /** Every stage in order, or only the longest. */
  stagesMs?: Record<string, number>;
  /** Where the main thread was meanwhile, innermost first. */
  stack?: string[];
}

export interface FrameTimeline {
  frames: TimelineFrame[];
}

/** What became of each frame of a clip. The lists hold frame numbers, as `VideoAnalysis` does. */
export interface VideoStrip {
  frames: number;
  fps: number;
  dropped: number[];
  repeated: number[];
  outOfOrder: number[];
  torn: number[];
}

export function isLate({ totalMs, budgetMs = Infinity }: TimelineFrame): boolean {
  return totalMs > budgetMs;
}

export function isStall(frame: TimelineFrame): boolean {
  return isLate(frame) && frame.totalMs >= STALL_MS;
}

/** Each frame with its time from the first, and its position counting from 1. One with no start follows the one before. */
export function inTimeOrder(
  frames: readonly TimelineFrame[],
): { frame: TimelineFrame; position: number; atMs: number }[] {
  const origin = frames.reduce((first, { startMs = Infinity }) => Math.min(first, startMs), Infinity);
  let next = 0;
  return frames
    .map((frame, index) => {
      const atMs = frame.startMs === undefined ? next : frame.startMs - origin;
      next = atMs + frame.totalMs;
      return { frame, position: index + 1, atMs };
    })
    .sort((a, b) => a.atMs - b.atMs);
}

/** To the microsecond, which is all that a trace holds. */
export function timelineJson(timeline: object): string {
  return JSON.stringify(timeline, (_, value: unknown) =>
    typeof value === 'number' ? Math.round(value * 1000) / 1000 : value,
  );
}
