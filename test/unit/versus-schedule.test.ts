import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { takeTurns } from '../../src/run/versus/schedule.js';

describe('the schedule of turns, in simulated time', () => {
  /** A check whose name begins with `rounds` fills its share with them. */
  async function schedule(costs, limitMs, pairsToDecide = {}) {
    let [now, pair] = [0, 0];
    const pairs = Object.fromEntries(Object.keys(costs).map((id) => [id, new Set()]));
    const stage = {
      now: () => now,
      isOver: () => false,
      restart: async () => ([now, pair] = [now + 4000, pair + 1]),
      exchange: async (id, { share, leftMs }) => {
        const extraMs = id.startsWith('rounds') ? Math.min(share.mostMs, leftMs - costs[id]) : undefined;
        now += costs[id] + (extraMs ?? 0);
        return { hasSamples: !!pairs[id].add(pair), extraMs };
      },
      undecided: () => new Set(Object.keys(costs).filter((id) => pairs[id].size < (pairsToDecide[id] ?? Infinity))),
    };
    const contests = Object.entries(costs).map(([id, exchangeMs]) => ({ id, exchangeMs }));
    const late = await takeTurns(contests, stage, limitMs);
    return { now, late, ...Object.fromEntries(Object.entries(pairs).map(([id, { size }]) => [id, size])) };
  }

  it('ends within an exchange of the limit', async () => {
    for (const limitMs of [10_000, 20_000, 120_000]) {
      const { now, quick } = await schedule({ quick: 300, slower: 900 }, limitMs);
      assert.ok(quick > 0 && now <= limitMs + 900 && now > limitMs - 8000);
    }
  });

  it('leaves out a check that is too long to be decided in the time, and not when there is room', async () => {
    assert.equal((await schedule({ quick: 300, long: 30_000 }, 120_000)).long, 0);
    assert.ok((await schedule({ quick: 300, long: 30_000 }, 400_000)).long >= 6);
  });

  it('shortens the rounds of several checks, so that each is measured in six pairs', async () => {
    const { now, late, ...pairs } = await schedule(
      { rounds1: 2000, rounds2: 2000, rounds3: 2000, rounds4: 2000 },
      120_000,
    );
    assert.deepEqual([Object.values(pairs), late.length, now <= 120_000], [[6, 6, 6, 6], 4, true]);
  });

  it('names the checks for which the time ran out, and no other', async () => {
    assert.deepEqual((await schedule({ quick: 300, slower: 900 }, 120_000, { quick: 3 })).late, ['slower']);
  });

  it('turns to a long check once the quick ones are decided', async () => {
    assert.ok((await schedule({ quick: 300, long: 20_000 }, 120_000, { quick: 3 })).long >= 3);
  });
});
