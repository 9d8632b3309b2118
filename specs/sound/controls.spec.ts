import {
  android,
  CLIP_HERTZ,
  type Ear,
  melodyOf,
  type Moment,
  soundClips,
  sounds,
  startTimingControl,
  type Timing,
} from 'droidproof';
import { expectAll, heardPlayer } from '../support/heard-players.js';

/** A phone plays a long clip through an output with deeper buffers than the control's. */
const DEEP_BUFFER_MS = 400;
const STAYS_SILENT_MS = 250;
const GROSS_MS = 2000;

/** Listens until there has been silence for a while, after a call that has just returned. */
async function soundAfter(ear: Ear, call: string): Promise<Timing> {
  const calledMs = await ear.mark(call);
  const lastSoundMs = (moments: readonly Moment[]): number =>
    Math.max(calledMs, moments.findLast(({ sound }) => sound)?.sound?.toMs ?? calledMs);
  const isSilent = (moments: readonly Moment[]): boolean =>
    (moments.at(-1)?.ms ?? calledMs) - lastSoundMs(moments) >= STAYS_SILENT_MS;
  const endMs = lastSoundMs(await ear.until(isSilent, GROSS_MS + STAYS_SILENT_MS));
  const { delayMs } = ear.control;
  return {
    name: `Sound after ${call}, in ms`,
    value: endMs - calledMs,
    atMost: delayMs + DEEP_BUFFER_MS,
    gross: delayMs + GROSS_MS,
    during: { fromMs: calledMs, toMs: endMs },
  };
}

async function expectPitch({ speed, pitch }: { speed: number; pitch: number }): Promise<void> {
  const { player, ear } = await heardPlayer(sounds.mp3, `speed ${speed}, pitch ${pitch}`);
  const params = await android.PlaybackParams.new();
  await player.setPlaybackParams(await (await params.setSpeed(speed)).setPitch(pitch));
  await ear.expectTones([CLIP_HERTZ * pitch], { lastingMs: 250 });
}

describe('What is heard of a player’s controls', () => {
  it('SD-05 pause is silent, and start brings the tone back', async () => {
    const { player, ear } = await heardPlayer(sounds.long);
    const control = await startTimingControl({ standsFor: 'worker' });
    await ear.start(player);
    await ear.expectTones([CLIP_HERTZ], { attachesIfRight: false });
    await player.pause();
    const timing = await soundAfter(ear, 'pause');
    await ear.expectTones([CLIP_HERTZ], { afterMs: await ear.start(player) });
    await control.judge(timing);
  });

  it('SD-06 stop is silent', async () => {
    const { player, ear } = await heardPlayer(sounds.long);
    const control = await startTimingControl({ standsFor: 'worker' });
    await ear.start(player);
    await ear.expectTones([CLIP_HERTZ], { attachesIfRight: false });
    await player.stop();
    const timing = await soundAfter(ear, 'stop');
    await ear.attach();
    await control.judge(timing);
  });

  it('SD-07 a seek lands on the right tone, before the start and back during playback', async () => {
    const { hertz, stepMs } = soundClips.scale;
    const { player, events, ear } = await heardPlayer(soundClips.scale);
    const seekIntoStep = async (step: number): Promise<number> => {
      const calledMs = await ear.mark('seek');
      await player.seekTo((step + 1) * stepMs - 250);
      await events.next('onSeekComplete', { unless: 'onError' });
      // Behind a slow bridge the clip may have ended by the second seek.
      await player.start();
      return calledMs;
    };
    await seekIntoStep(5);
    await ear.expectTones(hertz.slice(5, 7), { allowsMore: true, attachesIfRight: false });
    const calledMs = await seekIntoStep(1);
    // The higher tones go on until the output's buffers are empty.
    const lowerTone = (moments: readonly Moment[]) => melodyOf(moments).find((tone) => tone.hertz < 0.9 * hertz[5]!);
    const afterMs = lowerTone(await ear.until((moments) => lowerTone(moments) !== undefined))?.fromMs ?? calledMs;
    await ear.expectTones(hertz.slice(1, 3), { afterMs, allowsMore: true });
  });

  it('SD-08 half and double speed keep the pitch', async () => {
    await expectAll([0.5, 2].map((speed) => expectPitch({ speed, pitch: 1 })));
  });

  it('SD-09 setPitch moves the pitch, at any speed', async () => {
    await expectAll(
      [
        { speed: 1, pitch: 0.5 },
        { speed: 1, pitch: 1.5 },
        { speed: 1.5, pitch: 0.75 },
      ].map(expectPitch),
    );
  });
});
