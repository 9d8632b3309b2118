import { letPass, MediaInfo, type MediaPlayer, nanosToMs, poll, startTimingControl } from 'droidproof';
import { positionPast } from '../support/players.js';
import { HELD_SECONDS, heldStream, infosOf, stalledStream } from '../support/streaming.js';

const { BUFFERING_START, BUFFERING_END, NETWORK_BANDWIDTH } = MediaInfo;

/** How far the position moves in 300 ms. */
async function movementOf(player: MediaPlayer): Promise<number> {
  const position = await player.getCurrentPosition();
  await letPass(300);
  return (await player.getCurrentPosition()) - position;
}

describe('A stream that stalls', () => {
  it('MP-95 the position stands still between 701 and 702, and a pause made meanwhile is kept', async () => {
    const stream = await stalledStream(4);
    const { player } = stream;
    // A paused renderer goes on filling the audio output, and corrects its clock as it does so.
    expect(
      await poll(
        () => movementOf(player),
        (ms) => ms === 0,
        2000,
      ),
    ).toBe(0);
    expect(await player.isPlaying()).toBe(true);
    await player.pause();
    const position = await player.getCurrentPosition();
    await stream.release(Infinity);
    await stream.nextInfo(BUFFERING_END);
    await letPass(200);
    expect([await player.getCurrentPosition(), await player.isPlaying()]).toEqual([position, false]);
    expect(infosOf(stream).filter((what) => what !== NETWORK_BANDWIDTH)).toEqual([BUFFERING_START, BUFFERING_END]);
    await player.start();
    expect(await positionPast(player, position + 200)).toBeGreaterThan(position);
  });

  it('MP-96 buffering updates come about once a second, never fall, and end at 100', async () => {
    const { player, events, release } = await heldStream(2 * HELD_SECONDS);
    const control = await startTimingControl({ standsFor: 'worker' });
    await player.prepareAsync();
    // Each part is held until it has been reported, however long the player takes to open the clip.
    for (const [seconds, least] of [
      [HELD_SECONDS, 40],
      [1.5 * HELD_SECONDS, 65],
      [Infinity, 100],
    ] as const) {
      await release(seconds);
      await events.next('onBufferingUpdate', { where: (_, percent) => percent >= least, unless: 'onError' });
    }
    const updates = events.all('onBufferingUpdate');
    const percents = updates.map(({ args }) => args[1]);
    expect(percents).toEqual(percents.toSorted((a, b) => a - b));
    expect(percents.some((percent) => percent > 0 && percent < 100)).toBe(true);
    const times = updates.map(({ timeNanos }) => nanosToMs(timeNanos));
    const gaps = times.slice(1).map((toMs, index) => ({ fromMs: times[index] ?? toMs, toMs }));
    await control.judge(
      ...gaps.map((during) => ({
        name: 'The time between two updates, in ms',
        value: during.toMs - during.fromMs,
        atMost: 2500,
        gross: 5000,
        during,
      })),
    );
  });
});
