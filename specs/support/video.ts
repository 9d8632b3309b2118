import {
  analyseVideo,
  type Calibration,
  device,
  fixture,
  FRAME_GRID,
  framesLostToLateStart,
  longestDroppedRun,
  MediaInfo,
  type MediaPlayer,
  nanosToMs,
  parseVideoUpdates,
  poll,
  probes,
  type Recorder,
  spanOfFrames,
  type Timing,
  type VideoAnalysis,
  type VideoClip,
} from 'droidproof';
import { metricOf, preparedPlayer, setSpeed } from './players.js';
import { FRAMES_IN_FLIGHT } from './stalls.js';
import { availableView } from './views.js';

/** How long after the player's completion the last frame may still be on its way to the view. */
const LAST_FRAME_LIMIT_MS = 500;
const COMPLETION_LIMIT_MS = 15_000;
const MOST_FRAMES_TO_READ_BACK = 6;

export interface Playback extends VideoAnalysis {
  /** With the rate at which it was played. */
  clip: VideoClip;
  /** The frames before this one were due before the decoder had started. That is a figure, and no fault. */
  firstDue: number;
}

/** What a frame reader saw of a playback that has just completed. */
export async function analysePlayback(
  reader: Recorder,
  clip: VideoClip,
  player: MediaPlayer,
  renderingStart: { timeNanos: bigint } | undefined,
): Promise<Playback> {
  const analyse = async () => analyseVideo(parseVideoUpdates(await reader.rows()), clip);
  const video = await poll(analyse, ({ dropped }) => !dropped.includes(clip.frames - 1), LAST_FRAME_LIMIT_MS);
  const firstDue = framesLostToLateStart(video, clip, {
    renderingStartMs: renderingStart && nanosToMs(renderingStart.timeNanos),
    droppedByPlayer: device.apiLevel < 26 ? undefined : Number(await metricOf(player, 'dropped')),
  });
  return { ...video, clip, firstDue };
}

/** Plays a clip in a view of its own, and reads every frame that reaches it. `size` is the one that the player reports. */
export async function playInView(clip: VideoClip, speed = 1): Promise<Playback & { size: number[] }> {
  const { view } = await availableView(clip);
  const { player, events } = await preparedPlayer(clip, view);
  const reader = await probes.VideoFrameReader.new(FRAME_GRID.columns, FRAME_GRID.rows);
  const played = { ...clip, fps: clip.fps * speed };
  await reader.follow(view, player);
  await (speed === 1 ? player.start() : setSpeed(player, speed));
  const limitMs = COMPLETION_LIMIT_MS + (1000 * played.frames) / played.fps;
  await events.next('onCompletion', { unless: 'onError', limitMs });
  const renderingStart = events.all('onInfo').find(({ args: [, what] }) => what === MediaInfo.VIDEO_RENDERING_START);
  const playback = await analysePlayback(reader, played, player, renderingStart);
  const size = [await player.getVideoWidth(), await player.getVideoHeight()];
  await player.release();
  await (await fixture.stage()).removeView(view);
  return { ...playback, size };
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

/** Those of the dropped frames that a decoder was there for. */
export function droppedOnceStarted({ dropped, firstDue }: Playback): number[] {
  return dropped.filter((frame) => frame >= firstDue);
}

/** How long a draw with a read-back may take. TextureView is under test, so plain frames must bear its own figure out. */
export function drawMsOf({ frameMs, readBackFrameMs = frameMs }: Calibration): number {
  return Math.min(readBackFrameMs, MOST_FRAMES_TO_READ_BACK * frameMs);
}

/** How many of the frames that were due a view can take, if it is drawn once in that many milliseconds. */
export function drawableFrames({ clip, firstDue }: Playback, drawMs: number): number {
  return (clip.frames - firstDue) * Math.min(1, 1000 / clip.fps / drawMs);
}

/** A busy machine drops frames here and there. Only one long hold-up makes it drop many in a row. */
export function keepsMoving(playback: Playback, mostOfClip: number, pace: Calibration): Timing {
  const { clip } = playback;
  const slowness = (FRAMES_IN_FLIGHT * (drawMsOf(pace) - pace.refreshMs) * clip.fps) / 1000;
  const { first, length } = longestDroppedRun(droppedOnceStarted(playback));
  return {
    name: 'Frames dropped in a row',
    value: length,
    atMost: Math.min(mostOfClip * clip.frames + Math.floor(slowness), 0.6 * clip.frames),
    gross: (2 * clip.frames) / 3,
    unitMs: 1000 / clip.fps,
    during: spanOfFrames(playback, clip, first, length),
    unbroken: true,
  };
}

export function describePlayback({ shown, dropped, repeated, longestFreezeMs, driftMs, firstDue }: Playback): string {
  const list = (frames: number[]): string => frames.join(' ') || 'none';
  const timing = `longest freeze ${longestFreezeMs.toFixed(0)} ms; behind the player's clock by ${driftMs?.toFixed(0) ?? '?'} ms`;
  const late = firstDue > 0 ? `; judged from frame ${firstDue}, as rendering started late` : '';
  return `shown ${shown}; dropped: ${list(dropped)}; repeated: ${list(repeated)}; ${timing}${late}`;
}
