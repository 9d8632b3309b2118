import type { Span } from '../timing/timing-excuse.js';
import type { VideoAnalysis } from './video-frames.js';

type Clip = { frames: number; fps: number };

/** Chance gives more than three times its mean too rarely to matter, once a check's own allowance is added. */
const CHANCE_MARGIN = 3;

/** A decoder that starts late must also work through what it has missed, which may take as long again. */
const CATCH_UP_FACTOR = 2;
const MOST_OF_CLIP_LATE = 2 / 3;

/**
 * How many frames at the start of a clip a late decoder accounts for. Sound does not wait for the decoder, and the player
 * shows the first frame and drops those that are then overdue. `renderingStartMs` is when it reported that first frame.
 * A blocked main thread delays that report too, so the player's own count of drops, where it has one, must bear it out.
 */
export function framesLostToLateStart(
  { dropped, startMs }: Pick<VideoAnalysis, 'dropped' | 'startMs'>,
  { frames, fps }: Clip,
  { renderingStartMs, droppedByPlayer = Infinity }: { renderingStartMs?: number; droppedByPlayer?: number },
): number {
  if (startMs === undefined || renderingStartMs === undefined) return 0;
  const overdue = Math.floor(((renderingStartMs - startMs) * fps) / 1000);
  const most = Math.min(
    CATCH_UP_FACTOR * overdue,
    droppedByPlayer && droppedByPlayer + 1,
    Math.floor(MOST_OF_CLIP_LATE * frames),
  );
  if (most <= 0) return 0;
  let count = 1;
  while (count < most && dropped.includes(count)) count++;
  return count;
}

/** The most frames that were dropped in a row. */
export function longestDroppedRun(dropped: readonly number[]): { first: number; length: number } {
  let [run, longest] = [
    { first: 0, length: 0 },
    { first: 0, length: 0 },
  ];
  for (const frame of dropped) {
    run = frame === run.first + run.length ? { ...run, length: run.length + 1 } : { first: frame, length: 1 };
    if (run.length > longest.length) longest = run;
  }
  return longest;
}

/** When those frames were on their way to the screen: from two frames before the first was due until two after the last. */
export function spanOfFrames(
  { startMs }: VideoAnalysis,
  { fps }: Clip,
  first: number,
  count: number,
): Span | undefined {
  if (startMs === undefined) return undefined;
  return { fromMs: startMs + ((first - 2) * 1000) / fps, toMs: startMs + ((first + count + 2) * 1000) / fps };
}

/** The frames that every playback dropped, and how many of them playbacks that drop at random could have in common. */
export function droppedEveryTime(
  playbacks: readonly Pick<VideoAnalysis, 'dropped'>[],
  clip: Clip,
): { frames: number[]; byChance: number } {
  const all = Array.from({ length: clip.frames }, (_, frame) => frame);
  const mean = playbacks.reduce((left, { dropped }) => (left * dropped.length) / clip.frames, clip.frames);
  return {
    frames: all.filter((frame) => playbacks.every(({ dropped }) => dropped.includes(frame))),
    byChance: CHANCE_MARGIN * mean,
  };
}
