import type { FrameRecorder } from '../bridge/types/fixture.js';
import { bufferingChart } from '../measure/media/buffering-chart.js';
import type { BufferingTimeline } from '../measure/media/buffering.js';
import { recordedTimeline } from '../measure/frames/recorded-timeline.js';
import { type FrameTimeline, TIMELINE_TYPES, timelineJson, type VideoStrip } from '../measure/frames/timelines.js';
import { type SoundTimeline, storableSound } from '../measure/sound/sound-timeline.js';
import { fixture } from './android.js';
import { attach } from './recording.js';

/** The frames that a recorder has seen so far. With a `StallSampler`'s stacks, the longest stall says where it was. */
export async function frameTimelineOf(recorder: FrameRecorder, stacks?: readonly string[]): Promise<FrameTimeline> {
  return recordedTimeline(await recorder.rows(), await fixture.refreshRate(), stacks);
}

/** The page draws it against the budget, and puts it in the run's trace. */
export function attachFrames(name: string, timeline: FrameTimeline): Promise<void> {
  return attach(name, timelineJson(timeline), TIMELINE_TYPES.frames);
}

/** The page draws one cell for each frame of the clip. */
export function attachVideoStrip(
  name: string,
  { dropped, repeated, outOfOrder, torn }: Omit<VideoStrip, 'frames' | 'fps'>,
  { frames, fps }: Pick<VideoStrip, 'frames' | 'fps'>,
): Promise<void> {
  const strip: VideoStrip = { frames, fps, dropped, repeated, outOfOrder, torn };
  return attach(name, timelineJson(strip), TIMELINE_TYPES.video);
}

/** The picture is for Allure, which cannot draw the data. */
export async function attachBuffering(name: string, timeline: BufferingTimeline): Promise<void> {
  await attach(name, timelineJson(timeline), TIMELINE_TYPES.buffering);
  await attach(name, bufferingChart(timeline), 'image/svg+xml');
}

/** The page draws the level and the pitch, with the expected notes behind them, and puts both in the run's trace. */
export function attachSound(name: string, timeline: SoundTimeline): Promise<void> {
  return attach(name, timelineJson(storableSound(timeline)), TIMELINE_TYPES.sound);
}
