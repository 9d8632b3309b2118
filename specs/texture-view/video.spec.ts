import {
  analyseVideo,
  android,
  attach,
  clips,
  device,
  fixture,
  FRAME_GRID,
  iterations,
  needs,
  parseVideoUpdates,
  poll,
  probes,
  sample,
  startTimingControl,
  type VideoAnalysis,
} from 'droidproof';

const clip = clips.h264;
const MOST_DROPPED = 0.05;
/** How long after the player's completion the last frame may still be on its way to the view. */
const LAST_FRAME_LIMIT_MS = 500;

/** Taps the button that plays the clip, and reads the number of every frame that reaches the view. */
async function playAndCount(): Promise<VideoAnalysis> {
  const events = await android.listener('VideoScenario');
  const reader = await probes.VideoFrameReader.new(FRAME_GRID.columns, FRAME_GRID.rows);
  await (await fixture.video()).watch(events, reader);
  await $('~play-video').click();
  await events.next('onCompleted', { unless: 'onFailed' });
  const analyse = async () => analyseVideo(parseVideoUpdates(await reader.rows()), clip.frames);
  return poll(analyse, ({ dropped }) => !dropped.includes(clip.frames - 1), LAST_FRAME_LIMIT_MS);
}

describe('TextureView with a video', () => {
  it('TV-32 a player set up in the available callback shows the clip’s frames in order, and drops few', async () => {
    await needs('media-playback', 'texture-frames');
    // The first playback also pays for loading the decoder, so it is not counted.
    await playAndCount();
    const control = await startTimingControl();
    const playbacks: VideoAnalysis[] = [];
    while (playbacks.length < iterations()) playbacks.push(await playAndCount());
    await attach('the screen at the end', await device.screen());
    await attach(
      'dropped frames',
      playbacks.map(({ dropped }, index) => `playback ${index + 1}: ${dropped.join(' ') || 'none'}`).join('\n'),
    );

    for (const { shown, dropped, outOfOrder, torn, unreadable } of playbacks) {
      expect(shown).toBeGreaterThan(0);
      sample({ name: 'video.shownFrames', unit: 'frames', better: 'higher' }, shown);
      sample({ name: 'video.droppedFrames', unit: 'frames', better: 'lower' }, dropped.length);
      expect({ outOfOrder, torn, unreadable }).toEqual({ outOfOrder: [], torn: 0, unreadable: 0 });
    }
    const droppedShare = playbacks.flatMap(({ dropped }) => dropped).length / (playbacks.length * clip.frames);
    await control.judge(() => expect(droppedShare).toBeLessThanOrEqual(MOST_DROPPED));
  });
});
