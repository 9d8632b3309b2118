import { android, clips, framePicture, needs, needsApi, SeekMode, stageOnScreen } from 'droidproof';
import { errorsOf, ILLEGAL_ARGUMENT, preparedPlayer } from '../support/players.js';
import { availableView } from '../support/views.js';

/** Key frames at 0, 2, 4 and 6 s. */
const clip = clips.sparseKeyFrames;

async function playerOnScreen() {
  await needs('texture-frames');
  return preparedPlayer(clip, (await availableView(clip)).view);
}

async function expectFrameAt(ms: number): Promise<void> {
  await expect(stageOnScreen(clip)).toMatchPicture(framePicture((ms * clip.fps) / 1000, clip.width, clip.height), {
    kind: 'video',
  });
}

/** The position is the target until the seek completes, and may then become the key frame's. */
async function positionDuringSeek(target: number, mode?: number) {
  const watched = await preparedPlayer(clip);
  await (mode === undefined ? watched.player.seekTo(target) : watched.player.seekTo(target, mode));
  return { ...watched, position: await watched.player.getCurrentPosition() };
}

describe('MediaPlayer seeking', () => {
  it('MP-74 straight after a seek the position is its target, whatever the mode', async () => {
    needsApi(26);
    for (const mode of Object.values(SeekMode)) expect((await positionDuringSeek(3200, mode)).position).toBe(3200);
  });

  it('MP-75 a target before the start or past the end is clamped, with no error', async () => {
    const [early, late] = [await positionDuringSeek(-500), await positionDuringSeek(1_000_000)];
    expect([early.position, late.position]).toEqual([0, await late.player.getDuration()]);
    for (const watched of [early, late]) {
      await watched.events.next('onSeekComplete', { unless: 'onError' });
      expect(await errorsOf(watched)).toEqual([]);
    }
  });

  it('MP-76 each mode lands on its own frame', async () => {
    needsApi(26);
    const { player, events } = await playerOnScreen();
    const landings = [
      [3200, SeekMode.PREVIOUS_SYNC, 2000],
      [2600, SeekMode.NEXT_SYNC, 4000],
      [2600, SeekMode.CLOSEST_SYNC, 2000],
      [3200, SeekMode.CLOSEST_SYNC, 4000],
      [3200, SeekMode.CLOSEST, 3200],
    ] as const;
    for (const [target, mode, landing] of landings) {
      await player.seekTo(target, mode);
      await events.next('onSeekComplete', { unless: 'onError' });
      await expectFrameAt(landing);
    }
  });

  it('MP-76/default with no mode it lands on the key frame before', async () => {
    const { player } = await playerOnScreen();
    await player.seekTo(5800);
    await expectFrameAt(4000);
  });

  it('MP-77 an unknown mode is refused', async () => {
    needsApi(26);
    const { player } = await preparedPlayer(clip);
    for (const mode of [-1, 4]) await expect(player.seekTo(0, mode)).toThrowJava(ILLEGAL_ARGUMENT);
  });

  it('MP-78 of several quick seeks the last wins, with no more callbacks than calls', async () => {
    const { player, events } = await playerOnScreen();
    const targets = [2000, 0, 4000, 2000, 6000];
    // The main thread takes its calls in order, so these need not wait for each other.
    await Promise.all(targets.map((target) => player.on('main').seekTo(target)));
    await expectFrameAt(6000);
    await events.next('onSeekComplete', { unless: 'onError' });
    await android.settle();
    expect(events.all('onSeekComplete').length).toBeLessThanOrEqual(targets.length);
  });
});
