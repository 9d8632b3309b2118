import {
  attach,
  type AudioClip,
  attachVideoStrip,
  droppedEveryTime,
  formatClips,
  formatSounds,
  listen,
  needs,
  type NeedsDecoder,
  startTimingControl,
  type VideoClip,
} from 'droidproof';
import { needsDecoder } from '../support/decoders.js';
import { errorsOf, newPlayer, setClip } from '../support/players.js';
import { describePlayback, expectIntact, type Playback, playInView } from '../support/video.js';
import { present } from '../support/views.js';

/** A slow or busy device drops other frames each time, and fewer as the clip slows. Android goes no lower than 0.1. */
const SPEEDS = [1, 0.5, 0.25, 0.25, 0.1];
/** A player drops a frame that is later than this. */
const TOO_LATE_MS = 40;
/** The time that a frame was due is known only from when the others reached the view. */
const AROUND_FRAME_MS = 150;

/** Plays the clip until each frame has been seen. What the decoder or the extractor loses is lost every time. */
async function expectEveryFrame(clip: VideoClip & NeedsDecoder): Promise<void> {
  await needs('texture-frames');
  await needsDecoder(clip);
  const control = await startTimingControl();
  const playbacks: Playback[] = [];
  let unseen: number[] = [];
  for (const speed of SPEEDS) {
    const playback = await playInView(clip, speed);
    playbacks.push(playback);
    await attachVideoStrip(`playback ${playbacks.length}, at speed ${speed}`, playback, playback.clip);
    await attach(`frames of playback ${playbacks.length}`, describePlayback(playback));
    expect(playback.size).toEqual([clip.width, clip.height]);
    expectIntact(playback);
    // In a transport stream Android finds a frame's end by the start of the next, so it never hands over the last.
    const due = clip === formatClips.transportStream ? clip.frames - 1 : clip.frames;
    unseen = droppedEveryTime(playbacks, clip).frames.filter((frame) => frame < due);
    if (unseen.length === 0) return;
  }
  // The device has time for every frame of the slowest playback, so only a hold-up just then excuses the loss of one.
  const { startMs = NaN, clip: slowest } = present(playbacks.at(-1));
  await control.judge({
    name: `Frames that none of ${playbacks.length} playbacks showed (${unseen.join(', ')})`,
    value: unseen.length,
    atMost: 0,
    gross: clip.frames / 3,
    unitMs: TOO_LATE_MS,
    during: unseen
      .map((frame) => startMs + (1000 * frame) / slowest.fps)
      .map((dueMs) => ({ fromMs: dueMs - AROUND_FRAME_MS, toMs: dueMs + AROUND_FRAME_MS })),
  });
}

async function expectTone(clip: AudioClip & NeedsDecoder & { hertz: number }): Promise<void> {
  await needsDecoder(clip);
  const watched = await newPlayer();
  const { player } = watched;
  const ear = await listen(player);
  await setClip(player, clip);
  await player.prepare();
  expect(Math.abs((await player.getDuration()) - clip.durationMs)).toBeLessThanOrEqual(70);
  await ear.start(player);
  await ear.expectTones([clip.hertz], { lastingMs: clip.durationMs / 2 });
  expect(await errorsOf(watched)).toEqual([]);
}

describe('MediaPlayer and other formats', () => {
  it('MP-98 H.263 in 3GP has its size, and shows every frame in order', async () => {
    await expectEveryFrame(formatClips.h263);
  });

  it('MP-99 HEVC has its size, and shows every frame in order, though they are stored out of it', async () => {
    await expectEveryFrame(formatClips.hevc);
  });

  it('MP-100 a fragmented MP4 has its size, and shows the frames of every fragment in order', async () => {
    await expectEveryFrame(formatClips.fragmented);
  });

  it('MP-101 H.264 in a transport stream has its size, and shows its frames in order', async () => {
    await expectEveryFrame(formatClips.transportStream);
  });

  it('MP-102 narrow-band AMR has its duration, and its tone is heard', async () => {
    await expectTone(formatSounds.amrNarrow);
  });

  it('MP-103 wide-band AMR has its duration, and its tone is heard', async () => {
    await expectTone(formatSounds.amrWide);
  });

  it('MP-104 FLAC has its duration, and its tone is heard', async () => {
    await expectTone(formatSounds.flac);
  });
});
