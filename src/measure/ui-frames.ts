import { nanosToMs, probeRows } from './probe-rows.js';

/** One frame of a window, from Android's FrameMetrics. */
export interface UiFrame {
  /** From the vsync that it was meant for until it was done. */
  totalMs: number;
  /** How long the main thread was busy with something else before it began the frame. */
  lateStartMs: number;
  /** The first frame of a window, which is expected to be slow. */
  isFirstDraw: boolean;
  /** Reports lost before this one because the recorder fell behind. They are not dropped frames. */
  lostReports: number;
}

const [UNKNOWN_DELAY, TOTAL_DURATION, FIRST_DRAW, LOST_REPORTS] = [0, 8, 9, 14];

/** From `FrameRecorder.rows()`. */
export function parseUiFrames(bytes: Buffer): UiFrame[] {
  return probeRows(bytes, LOST_REPORTS + 1).map((row) => ({
    totalMs: nanosToMs(row[TOTAL_DURATION] ?? 0),
    lateStartMs: nanosToMs(row[UNKNOWN_DELAY] ?? 0),
    isFirstDraw: row[FIRST_DRAW] === 1,
    lostReports: row[LOST_REPORTS] ?? 0,
  }));
}

/** The vsyncs that passed before the frame began, counted as Choreographer counts them. */
export function skippedBefore({ lateStartMs }: UiFrame, refreshRate: number): number {
  return Math.max(Math.floor((lateStartMs * refreshRate) / 1000), 0);
}
