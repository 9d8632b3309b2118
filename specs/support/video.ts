import {
  analyseVideo,
  longestDroppedRun,
  parseVideoUpdates,
  poll,
  type Recorder,
  spanOfFrames,
  type Timing,
  type VideoAnalysis,
  type VideoClip,
} from 'droidproof';

/** How long after the player's completion the last frame may still be on its way to the view. */
const LAST_FRAME_LIMIT_MS = 500;

/** What a frame reader saw of a playback that has just completed. */
export function analysePlayback(reader: Recorder, clip: VideoClip): Promise<VideoAnalysis> {
  const analyse = async () => analyseVideo(parseVideoUpdates(await reader.rows()), clip);
  return poll(analyse, ({ dropped }) => !dropped.includes(clip.frames - 1), LAST_FRAME_LIMIT_MS);
}

/** What no amount of load excuses: something was shown, and all that was shown was whole and in order. */
export function expectIntact({ shown, outOfOrder, torn, unreadable }: VideoAnalysis): void {
  expect({ anyShown: shown > 0, outOfOrder, torn, unreadable }).toEqual({
    anyShown: true,
    outOfOrder: [],
    torn: [],
    unreadable: 0,
  });
}

/** A busy machine drops frames here and there. Only one long hold-up makes it drop many in a row. */
export function keepsMoving(playback: VideoAnalysis, clip: VideoClip, atMost: number): Timing {
  const { first, length } = longestDroppedRun(playback.dropped);
  return {
    name: 'Frames dropped in a row',
    value: length,
    atMost,
    gross: (2 * clip.frames) / 3,
    unitMs: 1000 / clip.fps,
    during: spanOfFrames(playback, clip, first, length),
    unbroken: true,
  };
}

export function describePlayback({ shown, dropped, repeated, longestFreezeMs, driftMs }: VideoAnalysis): string {
  const list = (frames: number[]): string => frames.join(' ') || 'none';
  const timing = `longest freeze ${longestFreezeMs.toFixed(0)} ms; behind the player's clock by ${driftMs?.toFixed(0) ?? '?'} ms`;
  return `shown ${shown}; dropped: ${list(dropped)}; repeated: ${list(repeated)}; ${timing}`;
}
