import {
  android,
  attach,
  attachFrames,
  attachVideoStrip,
  type Calibration,
  calibration,
  clips,
  device,
  droppedEveryTime,
  fixture,
  FRAME_GRID,
  type FrameTimeline,
  frameTimelineOf,
  inconclusive,
  isJanky,
  iterations,
  needs,
  parseUiFrames,
  probes,
  sample,
  spanOfFrames,
  startTimingControl,
  type Timing,
} from 'droidproof';
import { shortTime } from '../support/metrics.js';
import { metricOf } from '../support/players.js';
import {
  analysePlayback,
  describePlayback,
  drawableFrames,
  drawMsOf,
  droppedOnceStarted,
  expectIntact,
  keepsMoving,
  type Playback,
  playInView,
} from '../support/video.js';

const clip = clips.h264;
const MOST_DROPPED = 0.05;
const GROSSLY_DROPPED = 0.9;
const MOST_DROPPED_IN_A_ROW = 0.2;
const [FEWEST_PLAYBACKS, MOST_PLAYBACKS] = [4, 12];
/** Draws come unevenly, so a view keeps up only with frames that last this many of its longer ones. */
const DRAWS_TO_KEEP_UP = 1.5;
/** A frame of a playback that is slowed down for the device lasts this many, which leaves room for its slowest draws. */
const DRAWS_WHEN_SLOWED = 2.5;
/** Android's time-stretching goes no lower. */
const LOWEST_SPEED = 0.1;

interface ScenarioPlayback {
  video: Playback;
  /** The player's own counts, from API 26. */
  player: { frames: number; dropped: number } | undefined;
  jankyUiFrames: number;
  uiFrames: FrameTimeline;
}

/** Taps the button that plays the clip, and reads the number of every frame that reaches the view. */
async function playAndCount(): Promise<ScenarioPlayback> {
  const [events, scenario] = [await android.listener('VideoScenario'), await fixture.video()];
  const [reader, recorder] = [
    await probes.VideoFrameReader.new(FRAME_GRID.columns, FRAME_GRID.rows),
    await probes.FrameRecorder.new(),
  ];
  await scenario.watch(events, reader);
  await $('~play-video').click();
  await events.next('onCompleted', { unless: 'onFailed' });
  const video = await analysePlayback(reader, clip, await scenario.player(), events.all('onRenderingStarted')[0]);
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

function record({ video, player, jankyUiFrames }: ScenarioPlayback, { refreshMs }: Calibration): void {
  const frames = (name: string, value: number, better: 'lower' | 'higher' = 'lower') =>
    sample({ name, unit: 'frames', better }, value);
  const time = (name: string, value = NaN) => sample(shortTime(name), value);
  frames('video.shownFrames', video.shown, 'higher');
  frames('video.droppedFrames', video.dropped.length);
  frames('video.repeatedFrames', video.repeated.length);
  if (player) frames('video.droppedByPlayer', player.dropped);
  frames('video.jankyUiFrames', jankyUiFrames);
  sample({ ...shortTime('video.longestFreeze'), step: refreshMs }, video.longestFreezeMs);
  if (video.driftMs !== undefined) time('video.drift', Math.abs(video.driftMs));
  time('video.probeCost', video.probeCostMs);
}

function describeAll({ video, player, jankyUiFrames }: ScenarioPlayback, index: number): string {
  const own = player ? `decoded ${player.frames}, dropped ${player.dropped}` : 'no metrics on this API level';
  return `Playback ${index + 1}\n  on screen: ${describePlayback(video)}\n  by the player's own count: ${own}\n  janky UI frames: ${jankyUiFrames}`;
}

/** The playbacks, all at one speed, share one allowance. Time that was lost between them excuses nothing. */
function dropsFew(videos: Playback[], pace: Calibration): Timing {
  const { fps } = videos[0]?.clip ?? clip;
  const total = (count: (video: Playback) => number): number => videos.reduce((sum, video) => sum + count(video), 0);
  const due = total(({ firstDue }) => clip.frames - firstDue);
  const drawable = total((video) => drawableFrames(video, DRAWS_TO_KEEP_UP * drawMsOf(pace)));
  return {
    name: fps < clip.fps ? `Frames dropped (at ${fps.toFixed(1)} a second)` : 'Frames dropped',
    value: total((video) => droppedOnceStarted(video).length),
    atMost: due - drawable + MOST_DROPPED * drawable,
    gross: due - drawable + GROSSLY_DROPPED * drawable,
    unitMs: 1000 / fps,
    during: videos.flatMap((video) => spanOfFrames(video, video.clip, 0, clip.frames) ?? []),
  };
}

function timingsOf(videos: Playback[], pace: Calibration): Timing[] {
  return [dropsFew(videos, pace), ...videos.map((video) => keepsMoving(video, MOST_DROPPED_IN_A_ROW, pace))];
}

/** The speed at which the device can draw every frame of the clip. */
function speedFor(pace: Calibration): number {
  const draws = 1000 / clip.fps / drawMsOf(pace);
  return draws >= DRAWS_TO_KEEP_UP ? 1 : Math.max(LOWEST_SPEED, draws / DRAWS_WHEN_SLOWED);
}

function dropsNextToNone(video: Playback): boolean {
  return droppedOnceStarted(video).length <= MOST_DROPPED * (clip.frames - video.firstDue);
}

async function playAgain(speed: number): Promise<Playback> {
  const video = await playInView(clip, speed);
  expectIntact(video);
  return video;
}

/** A busy machine drops other frames each time, so playing again shows a fault that is smaller than the machine's. */
async function expectFewDroppedEveryTime(counted: Playback[], speed: number): Promise<void> {
  const videos = [...counted];
  const [allowed, most] = [MOST_DROPPED * clip.frames, Math.max(FEWEST_PLAYBACKS, MOST_PLAYBACKS * speed)];
  const always = (): number[] =>
    droppedEveryTime(videos, clip).frames.filter((frame) => videos.some(({ firstDue }) => frame >= firstDue));
  while (always().length > allowed && videos.length < most) videos.push(await playAgain(speed));
  if (always().length > allowed + droppedEveryTime(videos, clip).byChance) {
    throw new Error(`All ${videos.length} playbacks dropped frames ${always().join(', ')}, which no load explains.`);
  }
}

describe('TextureView with a video', () => {
  it('TV-32 a player set up in the available callback shows the clip’s frames in order, and drops few', async () => {
    await needs('media-playback', 'texture-frames');
    const pace = await calibration();
    // The first playback also pays for loading the decoder, so it is not counted.
    await playAndCount();
    const control = await startTimingControl();
    const playbacks: ScenarioPlayback[] = [];
    while (playbacks.length < iterations()) playbacks.push(await playAndCount());
    for (const [index, { video }] of playbacks.entries()) await attachVideoStrip(`playback ${index + 1}`, video, clip);
    const jankiest = playbacks.reduce((a, b) => (b.jankyUiFrames > a.jankyUiFrames ? b : a));
    await attachFrames(`UI frames of playback ${playbacks.indexOf(jankiest) + 1}`, jankiest.uiFrames);
    await attach('the screen at the end', await device.screen());
    await attach('frames', playbacks.map(describeAll).join('\n'));

    for (const playback of playbacks) {
      expectIntact(playback.video);
      record(playback, pace);
    }
    const videos = playbacks.map(({ video }) => video);
    const [timings, speed] = [timingsOf(videos, pace), speedFor(pace)];
    if (speed < 1 && !videos.every(dropsNextToNone)) {
      if (!(await control.cannotTell(...timings))) await control.judge(...timings);
      // The drops of a device that cannot keep up would hide a fault's, so it gets a playback that it can keep up with.
      const slowed = await playAgain(speed);
      await attachVideoStrip(`playback at ${speed.toFixed(2)} of the speed`, slowed, slowed.clip);
      videos.push(slowed);
      timings.push(...timingsOf([slowed], pace));
    }
    if (await control.cannotTell(...timings)) await expectFewDroppedEveryTime(videos, speed);
    await control.judge(...timings);
    if (speed < 1 && !videos.some(dropsNextToNone)) {
      inconclusive(`A draw takes ${drawMsOf(pace)} ms here, too long to show every frame even at the lowest speed.`);
    }
  });
});
