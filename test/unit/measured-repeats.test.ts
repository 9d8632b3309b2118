import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { endingOf, metricsOf } from '../../src/run/measured-repeats.js';

const repeat = (worstMs, { code = 0, notMeasured = null } = {}) => ({
  measurement: { rendered: 50, janky: 1, unseen: 0, p50Ms: 4, p90Ms: 5, p95Ms: 6, p99Ms: 7, worstMs, notMeasured },
  exit: { code, signal: null },
});

describe('the repeats of measure', () => {
  const worst = (repeats) => metricsOf(repeats).find(({ name }) => name === 'app.worstFrame')?.samples;

  it('give a sample each, and pass only when all have been made', () => {
    const repeats = [repeat(20), repeat(30)];
    assert.deepEqual([worst(repeats), endingOf('a.b', repeats, 2)], [[20, 30], { status: 'passed' }]);
    assert.deepEqual(endingOf('a.b', repeats, 5), { status: 'broken', reason: 'The run ended after 2 of 5 repeats.' });
  });

  it('give no metric if one went wrong, and say which', () => {
    const cases = [
      [{ code: 7 }, 'failed', /^Repeat 2 of 5: The command ended with exit code 7/],
      [{ notMeasured: 'it drew no frames.' }, 'broken', /^Repeat 2 of 5: a.b was not measured/],
    ];
    for (const [fault, status, reason] of cases) {
      const repeats = [repeat(20), repeat(30, fault)];
      assert.deepEqual([metricsOf(repeats), endingOf('a.b', repeats, 5).status], [[], status]);
      assert.match(endingOf('a.b', repeats, 5).reason, reason);
    }
  });
});
