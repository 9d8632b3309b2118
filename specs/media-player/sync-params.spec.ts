import { android, AudioAdjustMode, type MediaPlayer, sounds, type SyncParams, SyncSource } from 'droidproof';
import { ILLEGAL_ARGUMENT, ILLEGAL_STATE, newPlayer, preparedPlayer } from '../support/players.js';

/** The tolerance is a float. */
const DEFAULTS = [SyncSource.DEFAULT, AudioAdjustMode.DEFAULT, Math.fround(0.044)];

async function valuesOf(params: SyncParams): Promise<number[]> {
  return [await params.getSyncSource(), await params.getAudioAdjustMode(), Math.fround(await params.getTolerance())];
}

const valuesIn = async (player: MediaPlayer): Promise<number[]> => valuesOf(await player.getSyncParams());

async function unusualParams(): Promise<SyncParams> {
  const params = await android.SyncParams.new();
  await params.setSyncSource(SyncSource.AUDIO);
  await params.setAudioAdjustMode(AudioAdjustMode.RESAMPLE);
  await params.setTolerance(0.25);
  return params.setFrameRate(24);
}

describe('MediaPlayer SyncParams', () => {
  it('MP-140 a prepared player has the default SyncParams, and one with no source throws', async () => {
    const { player } = await preparedPlayer(sounds.blip);
    const params = await player.getSyncParams();
    expect(await valuesOf(params)).toEqual(DEFAULTS);
    await expect(params.getFrameRate()).toThrowJava(ILLEGAL_STATE);
    await player.reset();
    for (const idle of [player, (await newPlayer()).player]) {
      await expect(idle.getSyncParams()).toThrowJava(ILLEGAL_STATE);
      await expect(idle.setSyncParams(params)).toThrowJava(ILLEGAL_STATE);
    }
  });

  it('MP-141 until it starts it keeps what it is given, and of what is left unset forgets only the frame rate', async () => {
    const { player } = await preparedPlayer(sounds.blip);
    await player.setSyncParams(await unusualParams());
    expect(await valuesIn(player)).toEqual([SyncSource.AUDIO, AudioAdjustMode.RESAMPLE, 0.25]);
    expect(await (await player.getSyncParams()).getFrameRate()).toBe(24);

    await player.setSyncParams(await (await android.SyncParams.new()).setTolerance(0.5));
    expect(await valuesIn(player)).toEqual([SyncSource.AUDIO, AudioAdjustMode.RESAMPLE, 0.5]);
    await expect((await player.getSyncParams()).getFrameRate()).toThrowJava(ILLEGAL_STATE);
  });

  it('MP-142 once it has started it has the defaults again, refuses every change, and plays on', async () => {
    const { player } = await preparedPlayer(sounds.long);
    await player.setSyncParams(await unusualParams());
    await player.start();
    expect(await valuesIn(player)).toEqual(DEFAULTS);
    await expect(player.setSyncParams(await unusualParams())).toThrowJava(ILLEGAL_ARGUMENT);
    const params = await android.SyncParams.new();
    // With nothing set there is no change to refuse.
    await player.setSyncParams(params);
    await expect(player.setSyncParams(await params.allowDefaults())).toThrowJava(ILLEGAL_STATE);
    expect([await valuesIn(player), await player.isPlaying()]).toEqual([DEFAULTS, true]);
  });

  it('MP-143 SyncParams throw for a value that is not set, and take a tolerance from 0 to below 1', async () => {
    const params = await android.SyncParams.new();
    await expect(params.getSyncSource()).toThrowJava(ILLEGAL_STATE);
    await expect(params.getAudioAdjustMode()).toThrowJava(ILLEGAL_STATE);
    await expect(params.getTolerance()).toThrowJava(ILLEGAL_STATE);
    for (const tolerance of [-0.5, 1]) await expect(params.setTolerance(tolerance)).toThrowJava(ILLEGAL_ARGUMENT);
    expect(await valuesOf(await params.allowDefaults())).toEqual([SyncSource.DEFAULT, AudioAdjustMode.DEFAULT, 0]);
    await expect(params.getFrameRate()).toThrowJava(ILLEGAL_STATE);
  });
});
