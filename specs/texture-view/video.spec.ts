import {
  android,
  attach,
  attachFrames,
  attachVideoStrip,
  clips,
  device,
  droppedEveryTime,
  fixture,
  FRAME_GRID,
  type FrameTimeline,
  frameTimelineOf,
  isJanky,
  iterations,
  needs,
  parseUiFrames,
  probes,
  sample,
  spanOfFrames,
  startTimingControl,
  type Timing,
  type VideoAnalysis,
} from 'droidproof';
import { shortTime } from '../support/metrics.js';
import { metricOf } from '../support/players.js';
import { analysePlayback, describePlayback, expectIntact, keepsMoving } from '../support/video.js';

const clip = clips.h264;
const MOST_DROPPED = 0.05 * clip.frames;
const GROSSLY_DROPPED = 0.9 * clip.frames;
const MOST_DROPPED_IN_A_ROW = 0.2 * clip.frames;
const MOST_PLAYBACKS = 12;

interface Playback {
  video: VideoAnalysis;
  /** The player's own counts, from API 26. */
  player: { frames: number; dropped: number } | undefined;
  jankyUiFrames: number;
  uiFrames: FrameTimeline;
}

/** Taps the button that plays the clip, and reads the number of every frame that reaches the view. */
async function playAndCount(): Promise<Playback> {
  const [events, scenario] = [await android.listener('VideoScenario'), await fixture.video()];
  const [reader, recorder] = [
    await probes.VideoFrameReader.new(FRAME_GRID.columns, FRAME_GRID.rows),
    await probes.FrameRecorder.new(),
  ];
  await scenario.watch(events, reader);
  await $('~play-video').click();
  await events.next('onCompleted', { unless: 'onFailed' });
  const video = await analysePlayback(reader, clip);
  const count = async (name: string) => Number(await metricOf(await scenario.player(), name));
  const refreshRate = await fixture.refreshRate();
  const jankyUiFrames = parseUiFrames(await recorder.rows()).filter((frame) => isJanky(frame, refreshRate)).length;
  const uiFrames = await frameTimelineOf(recorder);
  await recorder.close();
  return {
    video,
    jankyUiFrames,
    uiFrames,
    player: device.apiLevel < 26 ? undefined : { frames: await count('frames'), dropped: await count('dropped') },
  };
}

function record({ video, player, jankyUiFrames }: Playback): void {
  const frames = (name: string, value: number, better: 'lower' | 'higher' = 'lower') =>
    sample({ name, unit: 'frames', better }, value);
  const time = (name: string, value = NaN) => sample(shortTime(name), value);
  frames('video.shownFrames', video.shown, 'higher');
  frames('video.droppedFrames', video.dropped.length);
  frames('video.repeatedFrames', video.repeated.length);
  if (player) frames('video.droppedByPlayer', player.dropped);
  frames('video.jankyUiFrames', jankyUiFrames);
  time('video.longestFreeze', video.longestFreezeMs);
  if (video.driftMs !== undefined) time('video.drift', Math.abs(video.driftMs));
  time('video.probeCost', video.probeCostMs);
}

function describeAll({ video, player, jankyUiFrames }: Playback, index: number): string {
  const own = player ? `decoded ${player.frames}, dropped ${player.dropped}` : 'no metrics on this API level';
  return `Playback ${index + 1}\n  on screen: ${describePlayback(video)}\n  by the player's own count: ${own}\n  janky UI frames: ${jankyUiFrames}`;
}

/** The playbacks share one allowance. Time that was lost between them excuses nothing. */
function dropsFew(videos: VideoAnalysis[]): Timing {
  return {
    name: 'Frames dropped',
    value: videos.flatMap(({ dropped }) => dropped).length,
    atMost: MOST_DROPPED * videos.length,
    gross: GROSSLY_DROPPED * videos.length,
    unitMs: 1000 / clip.fps,
    during: videos.flatMap((video) => spanOfFrames(video, clip, 0, clip.frames) ?? []),
  };
}

/** A busy machine drops other frames each time, so playing again shows a fault that is smaller than the machine's. */
async function expectFewDroppedEveryTime(counted: VideoAnalysis[]): Promise<void> {
  const videos = [...counted];
  while (droppedEveryTime(videos, clip).frames.length > MOST_DROPPED && videos.length < MOST_PLAYBACKS) {
    const { video } = await playAndCount();
    expectIntact(video);
    videos.push(video);
  }
  const { frames, byChance } = droppedEveryTime(videos, clip);
  if (frames.length > MOST_DROPPED + byChance) {
    throw new Error(`All ${videos.length} playbacks dropped frames ${frames.join(', ')}, which no load explains.`);
  }
}

describe('TextureView with a video', () => {
  it('TV-32 a player set up in the available callback shows the clip’s frames in order, and drops few', async () => {
    await needs('media-playback', 'texture-frames');
    // The first playback also pays for loading the decoder, so it is not counted.
    await playAndCount();
    const control = await startTimingControl();
    const playbacks: Playback[] = [];
    while (playbacks.length < iterations()) playbacks.push(await playAndCount());
    for (const [index, { video }] of playbacks.entries()) await attachVideoStrip(`playback ${index + 1}`, video, clip);
    const jankiest = playbacks.reduce((a, b) => (b.jankyUiFrames > a.jankyUiFrames ? b : a));
    await attachFrames(`UI frames of playback ${playbacks.indexOf(jankiest) + 1}`, jankiest.uiFrames);
    await attach('the screen at the end', await device.screen());
    await attach('frames', playbacks.map(describeAll).join('\n'));

    for (const playback of playbacks) {
      expectIntact(playback.video);
      record(playback);
    }
    const videos = playbacks.map(({ video }) => video);
    const timings = [dropsFew(videos), ...videos.map((video) => keepsMoving(video, clip, MOST_DROPPED_IN_A_ROW))];
    if (await control.cannotTell(...timings)) await expectFewDroppedEveryTime(videos);
    await control.judge(...timings);
  });
});
