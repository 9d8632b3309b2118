import { FRAME_GRID, type FrameReading, readFrameNumber } from './frame-code.js';
import { nanosToMs, probeRows } from './probe-rows.js';

/** One update of a TextureView. */
export interface VideoUpdate {
  timeMs: number;
  /** What reading it cost the main thread. */
  costMs: number;
  frame: FrameReading;
}

export interface VideoAnalysis {
  /** How many different frames were seen. */
  shown: number;
  /** The frames that never were. */
  dropped: number[];
  /** Frames that came after a later one. */
  outOfOrder: number[];
  torn: number;
  /** Updates after the first frame whose number could not be read. */
  unreadable: number;
}

/** From `VideoFrameReader.rows()`. */
export function parseVideoUpdates(bytes: Buffer): VideoUpdate[] {
  return probeRows(bytes, 2 + FRAME_GRID.columns * FRAME_GRID.rows).map(([time = 0, cost = 0, ...cells]) => ({
    timeMs: nanosToMs(time),
    costMs: nanosToMs(cost),
    frame: readFrameNumber(cells),
  }));
}

/** For a clip of `frameCount` frames that was played once, from start to end. */
export function analyseVideo(updates: readonly VideoUpdate[], frameCount: number): VideoAnalysis {
  // A view also updates when it is first drawn, before it has any picture.
  const first = updates.findIndex(({ frame }) => frame !== 'unreadable');
  const readings = first < 0 ? [] : updates.slice(first).map(({ frame }) => frame);
  const frames = readings.filter((frame) => typeof frame === 'number');
  const seen = new Set(frames);
  return {
    shown: seen.size,
    dropped: Array.from({ length: frameCount }, (_, frame) => frame).filter((frame) => !seen.has(frame)),
    outOfOrder: frames.filter((frame, index) => frame < (frames[index - 1] ?? 0)),
    torn: readings.filter((frame) => frame === 'torn').length,
    unreadable: readings.filter((frame) => frame === 'unreadable').length,
  };
}
