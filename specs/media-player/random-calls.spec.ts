import { attach, clips, fixture, framePicture, looksLike, MediaInfo, needs, viewBitmap } from 'droidproof';
import { attemptModelled } from '../support/modelled-calls.js';
import { endAlike, randomCalls } from '../support/player-model.js';
import { errorsOf, preparedPlayer } from '../support/players.js';
import { pick } from '../support/seeded.js';
import { type Failure, sequencesAskedFor, type Subject, trySequences } from '../support/sequences.js';
import { availableView } from '../support/views.js';

const CALLS_IN_A_SEQUENCE = 20;

const clip = clips.sparseKeyFrames;
/** A key frame beyond every random seek. */
const FINAL_FRAME = 2 * clip.keyFrameInterval;

type HurriedCall = 'start()' | 'pause()' | `seekTo(${number})`;

/** Makes calls that are all allowed, waits for none of them to take effect, and then sees whether the player is well. */
async function attemptHurried(calls: readonly HurriedCall[]): Promise<Failure | undefined> {
  const { view } = await availableView(clip);
  const watched = await preparedPlayer(clip, view);
  const { player, events } = watched;
  await player.start();
  await events.next('onInfo', { where: (_, what) => what === MediaInfo.VIDEO_RENDERING_START, unless: 'onError' });
  for (const call of calls) {
    if (call === 'start()') await player.start();
    else if (call === 'pause()') await player.pause();
    else await player.seekTo(parseInt(call.slice('seekTo('.length), 10));
  }
  await player.pause();
  await player.seekTo((1000 * FINAL_FRAME) / clip.fps);
  const finalPicture = framePicture(FINAL_FRAME, clip.width, clip.height);
  const isShown = await looksLike(viewBitmap(view), finalPicture, { kind: 'video' });
  const [error] = await errorsOf(watched);
  await player.on('main').release();
  await (await fixture.stage()).removeView(view);
  if (error) return { after: calls.length, complaint: `The player reported onError(${error.join(', ')}).` };
  const complaint = `After a pause and a seek to frame ${FINAL_FRAME}, the view did not show that frame.`;
  return isShown ? undefined : { after: calls.length, complaint };
}

async function expectNoFailure<Call extends string>(check: Mocha.Context, subject: Subject<Call>): Promise<void> {
  // Each call and each wait has a limit of its own.
  if (sequencesAskedFor()) check.timeout(0);
  const { hasFailed, report } = await trySequences(subject);
  await attach('sequences', report);
  if (hasFailed) throw new Error(report);
}

describe('MediaPlayer under random calls', () => {
  it('MP-111 each call of a random sequence, allowed or not, does what the player’s states say', async function () {
    await expectNoFailure(this, {
      id: 'MP-111',
      sequences: 6,
      generate: (random) => randomCalls(random, CALLS_IN_A_SEQUENCE),
      attempt: attemptModelled,
      couldFailAlike: endAlike,
    });
  });

  it('MP-112 after starts, pauses and seeks in a hurry there is no error, and a seek shows its frame', async function () {
    await needs('texture-frames');
    await expectNoFailure<HurriedCall>(this, {
      id: 'MP-112',
      sequences: 2,
      generate: (random) =>
        Array.from({ length: CALLS_IN_A_SEQUENCE }, () =>
          pick<HurriedCall>(random, ['start()', 'pause()', `seekTo(${random(3000)})`]),
        ),
      attempt: attemptHurried,
    });
  });
});
