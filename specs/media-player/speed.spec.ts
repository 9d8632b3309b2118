import {
  android,
  device,
  has,
  letPass,
  type MediaPlayer,
  nanosToMs,
  needsApi,
  observe,
  sounds,
  startTimingControl,
} from 'droidproof';
import { driftBetween, STEADY_DRIFT_MS } from '../support/clock-drift.js';
import { ILLEGAL_ARGUMENT, positionPast, preparedPlayer, setSpeed } from '../support/players.js';
import { present } from '../support/views.js';

const SPAN_MS = 4000;

const speedOf = async (player: MediaPlayer): Promise<number> => (await player.getPlaybackParams()).getSpeed();

async function timestampOf(player: MediaPlayer) {
  const timestamp = present(await player.getTimestamp());
  const mediaMs = Number(await timestamp.getAnchorMediaTimeUs()) / 1000;
  return {
    mediaMs,
    realMs: nanosToMs(await timestamp.getAnchorSytemNanoTime()),
    rate: await timestamp.getMediaClockRate(),
  };
}

describe('MediaPlayer speed and time', () => {
  it('MP-84 a speed starts playback, is reported back, and sets the pace', async () => {
    const control = await startTimingControl({ standsFor: 'worker' });
    const errorsMs = await Promise.all(
      [0.25, 0.5, 1, 2].map(async (speed) => {
        const { player } = await preparedPlayer(sounds.long);
        const params = await (await android.PlaybackParams.new()).setSpeed(speed);
        // The device's clock, read beside each call, leaves out the round trips.
        const [began] = await Promise.all([android.now(), player.setPlaybackParams(params)]);
        expect([await player.isPlaying(), await speedOf(player)]).toEqual([true, speed]);
        await letPass(SPAN_MS);
        const [ended] = await Promise.all([android.now(), player.pause()]);
        expect(await speedOf(player)).toBe(0);
        return (await player.getCurrentPosition()) / speed - nanosToMs(ended - began);
      }),
    );
    await control.judge({
      name: 'The largest error in the pace, in ms',
      value: Math.max(...errorsMs.map(Math.abs)),
      atMost: 1000,
      gross: SPAN_MS / 2,
    });
  });

  it('MP-85 speed 0 does not start a prepared player, and pauses a playing one until start', async () => {
    const { player } = await preparedPlayer(sounds.long);
    await setSpeed(player, 0);
    expect(await player.isPlaying()).toBe(false);
    await player.start();
    await setSpeed(player, 0);
    expect(await player.isPlaying()).toBe(false);
    await player.start();
    expect(await positionPast(player, 200)).toBeGreaterThanOrEqual(200);
  });

  it('MP-86 a speed outside 0.01 to 20 is refused, and so is a negative pitch', async () => {
    const { player } = await preparedPlayer(sounds.long);
    for (const speed of [0.005, 21]) await expect(setSpeed(player, speed)).toThrowJava(ILLEGAL_ARGUMENT);
    await expect((await android.PlaybackParams.new()).setPitch(-1)).toThrowJava(ILLEGAL_ARGUMENT);
  });

  it('MP-86/negative a negative speed is refused by the player, or from API 37 ignored by the parameters', async () => {
    const { player } = await preparedPlayer(sounds.long);
    if (device.apiLevel < 37) return expect(setSpeed(player, -1)).toThrowJava(ILLEGAL_ARGUMENT);
    const params = await (await android.PlaybackParams.new()).setSpeed(2);
    expect(await (await params.setSpeed(-1)).getSpeed()).toBe(2);
  });

  it('MP-87 the timestamp follows real time (on an emulator, to within a quarter), has rate 0 when paused, and is null after release', async () => {
    const { player } = await preparedPlayer(sounds.long);
    const control = await startTimingControl();
    await player.start();
    await positionPast(player, 300);
    const first = await timestampOf(player);
    await letPass(SPAN_MS);
    const second = await timestampOf(player);
    await player.pause();
    expect([first.rate, second.rate, (await timestampOf(player)).rate]).toEqual([1, 1, 0]);
    await player.release();
    expect(await player.getTimestamp()).toBeNull();
    const isSteady = await has('steady-audio-clock');
    const drift = driftBetween(first, second, isSteady);
    if (!isSteady) observe(`the drift is within ${STEADY_DRIFT_MS} ms`, drift.value <= STEADY_DRIFT_MS, true);
    await control.judge(drift);
  });

  it('MP-88 the discontinuity listener hears of a start, a seek, a new speed and a pause, until it is cleared', async () => {
    needsApi(28);
    const { player } = await preparedPlayer(sounds.long);
    const events = await android.listener('MediaTime');
    await player.setOnMediaTimeDiscontinuityListener(events);
    const hear = async (isIt: (rate: number, mediaMs: number) => boolean): Promise<void> => {
      const [, timestamp] = (await events.next('onMediaTimeDiscontinuity')).args;
      if (!isIt(await timestamp.getMediaClockRate(), Number(await timestamp.getAnchorMediaTimeUs()) / 1000))
        await hear(isIt);
    };
    await player.start().then(() => hear((rate) => rate === 1));
    await player.seekTo(20_000).then(() => hear((_, mediaMs) => mediaMs > 19_000));
    await setSpeed(player, 0.5).then(() => hear((rate) => rate === 0.5));
    await player.pause().then(() => hear((rate) => rate === 0));

    await player.clearOnMediaTimeDiscontinuityListener();
    const heard = await android.settle().then(() => events.names.length);
    await player.start();
    await positionPast(player, (await player.getCurrentPosition()) + 100);
    expect(events.names).toHaveLength(heard);
  });
});
