import { letPass, MediaInfo, nanosToMs, startTimingControl } from 'droidproof';
import { positionPast } from '../support/players.js';
import { heldStream, infosOf, stalledStream } from '../support/streaming.js';

const { BUFFERING_START, BUFFERING_END, NETWORK_BANDWIDTH } = MediaInfo;

describe('A stream that stalls', () => {
  it('MP-95 the position stands still between 701 and 702, and a pause made meanwhile is kept', async () => {
    const stream = await stalledStream(4);
    const { player } = stream;
    // The audio that had been handed on when the stall began has to stop first.
    await letPass(200);
    const position = await player.getCurrentPosition();
    await letPass(300);
    expect([await player.getCurrentPosition(), await player.isPlaying()]).toEqual([position, true]);
    await player.pause();
    await stream.release(Infinity);
    await stream.nextInfo(BUFFERING_END);
    await letPass(200);
    expect([await player.getCurrentPosition(), await player.isPlaying()]).toEqual([position, false]);
    expect(infosOf(stream).filter((what) => what !== NETWORK_BANDWIDTH)).toEqual([BUFFERING_START, BUFFERING_END]);
    await player.start();
    expect(await positionPast(player, position + 200)).toBeGreaterThan(position);
  });

  it('MP-96 buffering updates come about once a second, never fall, and end at 100', async () => {
    const { player, events, release } = await heldStream(30);
    const control = await startTimingControl({ standsFor: 'worker' });
    await release(Infinity, 12);
    await player.prepareAsync();
    await events.next('onBufferingUpdate', { where: (_, percent) => percent === 100, unless: 'onError' });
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
