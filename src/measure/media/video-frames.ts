import { FRAME_GRID, type FrameReading, readFrameNumber } from './frame-code.js';
import { nanosToMs, probeRows } from '../probe-rows.js';
import { median } from '../statistics.js';

/** One update of a TextureView. */
export interface VideoUpdate {
  timeMs: number;
  /** What reading it cost the main thread. */
  costMs: number;
  /** The player's own clock, if it was playing. */
  positionMs?: number;
  frame: FrameReading;
}

export interface VideoAnalysis {
  /** How many different frames were seen. */
  shown: number;
  /** The frames that never were. */
  dropped: number[];
  /** Frames that an update showed again. */
  repeated: number[];
  /** Frames that came after a later one. */
  outOfOrder: number[];
  /** For each torn update, the last whole frame before it; -1 if there was none. */
  torn: number[];
  /** Updates after the first frame whose number could not be read. */
  unreadable: number;
  /** The longest that one frame stayed. If the last ones never came, it stayed for the rest of the clip. */
  longestFreezeMs: number;
  /** When the clip's first frame was due, going by the frames that were seen. Absent if none was. */
  startMs?: number;
  /** How far the picture was behind the player's clock, as a median. Absent if that was never known. */
  driftMs?: number;
  /** What reading one frame cost the main thread, as a median. */
  probeCostMs?: number;
}

/** From `VideoFrameReader.rows()`. */
export function parseVideoUpdates(bytes: Buffer): VideoUpdate[] {
  return probeRows(bytes, 3 + FRAME_GRID.columns * FRAME_GRID.rows).map(
    ([time = 0, cost = 0, position = -1, ...cells]) => ({
      timeMs: nanosToMs(time),
      costMs: nanosToMs(cost),
      positionMs: position < 0 ? undefined : position,
      frame: readFrameNumber(cells),
    }),
  );
}

/** For a clip that was played once, from start to end, at normal speed. */
export function analyseVideo(updates: readonly VideoUpdate[], clip: { frames: number; fps: number }): VideoAnalysis {
  // A view also updates when it is first drawn, before it has any picture.
  const first = updates.findIndex(({ frame }) => frame !== 'unreadable');
  const readings = first < 0 ? [] : updates.slice(first);
  const whole = readings.filter(
    (update): update is VideoUpdate & { frame: number } => typeof update.frame === 'number',
  );
  const changes = whole.filter(({ frame }, index) => frame !== whole[index - 1]?.frame);
  const frames = whole.map(({ frame }) => frame);
  const seen = new Set(frames);
  const frameMs = 1000 / clip.fps;
  const stays = changes.map(
    ({ frame, timeMs }, index) => (changes[index + 1]?.timeMs ?? timeMs + (clip.frames - frame) * frameMs) - timeMs,
  );
  const drifts = changes.flatMap(({ frame, positionMs }) =>
    positionMs === undefined ? [] : [positionMs - frame * frameMs],
  );
  const wholeBefore = (timeMs: number): number => whole.findLast((update) => update.timeMs < timeMs)?.frame ?? -1;
  return {
    shown: seen.size,
    dropped: Array.from({ length: clip.frames }, (_, frame) => frame).filter((frame) => !seen.has(frame)),
    repeated: frames.filter((frame, index) => frame === frames[index - 1]),
    outOfOrder: frames.filter((frame, index) => frame < (frames[index - 1] ?? 0)),
    torn: readings.filter(({ frame }) => frame === 'torn').map(({ timeMs }) => wholeBefore(timeMs)),
    unreadable: readings.filter(({ frame }) => frame === 'unreadable').length,
    longestFreezeMs: stays.length > 0 ? Math.max(...stays) : clip.frames * frameMs,
    startMs: changes.length > 0 ? median(changes.map(({ frame, timeMs }) => timeMs - frame * frameMs)) : undefined,
    driftMs: drifts.length > 0 ? median(drifts) : undefined,
    probeCostMs: updates.length > 0 ? median(updates.map(({ costMs }) => costMs)) : undefined,
  };
}
