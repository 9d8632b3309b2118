import { attach } from 'droidproof';
import { attemptModelled } from '../../specs/support/modelled-calls.js';
import { endAlike, randomCalls } from '../../specs/support/player-model.js';
import { newPlayer } from '../../specs/support/players.js';
import { trySequences } from '../../specs/support/sequences.js';

/** A player on the device that, once it has been stopped, ignores `pause`. */
async function faultyPlayer() {
  const { player, events } = await newPlayer();
  let wasStopped = false;
  const faults = {
    stop: () => ((wasStopped = true), player.stop()),
    pause: async () => (wasStopped && (await player.isPlaying()) ? undefined : player.pause()),
  };
  return { events, player: new Proxy({}, { get: (_, name) => faults[name] ?? player[name] }) };
}

describe('random calls', () => {
  it('OK-60 find a planted fault, and cut the sequence down to what it takes', async () => {
    const { hasFailed, report } = await trySequences({
      id: 'OK-60',
      sequences: 30,
      generate: (random) => randomCalls(random, 20),
      attempt: (calls, isShrinking) => attemptModelled(calls, isShrinking, faultyPlayer),
      couldFailAlike: endAlike,
    });
    await attach('report', report);
    expect(hasFailed).toBe(true);
    expect(report).toContain('The last step, pause(), leaves isPlaying() true.');
    const [prepare, start] = [String.raw`prepare(Async)?\(\)`, String.raw`(start|setPlaybackParams)\(\)`];
    expect(report).toMatch(
      new RegExp(String.raw`sequence: setDataSource\(\), ${prepare}, stop\(\), ${prepare}, ${start}, pause\(\)\.`),
    );
  });
});
