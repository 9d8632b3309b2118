import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { driftBetween } from '../../specs/support/clock-drift.js';
import { excuseFor, isMet } from '../../src/measure/timing/timing-excuse.js';

const span = { fromMs: 1000, toMs: 5000 };
const after = (playedMs, isEmulated) =>
  driftBetween({ mediaMs: 300, realMs: span.fromMs }, { mediaMs: 300 + playedMs, realMs: span.toMs }, !isEmulated);

describe("the drift of a player's clock", () => {
  it('may be 100 ms in 4 s, and on an emulator a second', () => {
    const met = (isEmulated) => [2900, 3000, 3890, 3900, 4100, 4110].map((ms) => isMet(after(ms, isEmulated)));
    assert.deepEqual(met(false), [false, false, false, true, true, false]);
    assert.deepEqual(met(true), [false, true, true, true, true, true]);
  });

  it('fails on the busiest emulator if the clock stands still, or runs at half or twice the pace', () => {
    for (const playedMs of [0, 2000, 8000]) {
      const timing = after(playedMs, true);
      assert.deepEqual([isMet(timing), excuseFor(timing, { watched: span, holdUps: [span] }).isEnough], [false, false]);
    }
  });
});
