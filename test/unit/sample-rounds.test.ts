import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runOptions } from '../../src/config/run-options.js';
import { setCurrentCheck } from '../../src/spec/check.js';
import { sampleRounds } from '../../src/spec/sample-rounds.js';

describe('sampleRounds', () => {
  /** The number of each round that was counted, where each takes `roundMs`. */
  async function counted(test, settings, roundMs, calls = 1) {
    const check = { ...runOptions(settings, []), samples: [] };
    setCurrentCheck(check);
    let rounds = 0;
    test.mock.method(performance, 'now', () => rounds * roundMs);
    while (calls-- > 0) await sampleRounds(async () => [[{ name: 'm', unit: 'ms', better: 'lower' }, ++rounds]]);
    return check.samples[0].samples;
  }

  it('takes just the samples that were asked for, after a round that is not counted', async (test) => {
    assert.deepEqual(await counted(test, { iterations: 3 }, 0), [2, 3, 4]);
    assert.deepEqual(await counted(test, { iterations: 1 }, 1), [2]);
  });

  it('by default takes three of a dear round, and of a cheap one what the budget holds, up to a cap', async (test) => {
    const lengths = [];
    for (const roundMs of [2000, 60, 1]) lengths.push((await counted(test, {}, roundMs)).length);
    assert.deepEqual(lengths, [3, 8, 30]);
  });

  it('in a turn asks before each round, unless other rounds are running beside it', async () => {
    const asked = [];
    const check = { iterations: 2, samplingMs: 0, samples: [], awaitRound: async (isDue) => asked.push(isDue) <= 3 };
    setCurrentCheck(check);
    const round = async () => [[{ name: 'm', unit: 'ms', better: 'lower' }, 1]];
    await Promise.all([sampleRounds(round), sampleRounds(round)]);
    assert.ok(asked.every((isDue) => !isDue));
    asked.length = check.samples.length = 0;
    await sampleRounds(round);
    assert.deepEqual([asked, check.samples[0].samples.length], [[true, true, false, false], 3]);
  });

  it('has one budget for a check', async (test) => assert.equal((await counted(test, {}, 60, 2)).length, 8 + 3));
});
