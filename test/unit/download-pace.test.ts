import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { cameSlowerThanItPlays } from '../../specs/support/download-pace.js';

describe('a player that leaves the first variant of a stream', () => {
  const segments = (count, everyMs) =>
    Array.from({ length: count }, (_, at) => ({ timeMs: 9000 + at * everyMs, mediaMs: 500 * (at + 1) }));

  it('is excused if the segments came more slowly than they play', () => {
    assert.equal(cameSlowerThanItPlays(segments(5, 510)), true);
  });

  it('is not if they kept up, however late they began, or if it fetched next to nothing', () => {
    for (const points of [segments(5, 5), segments(5, 500), segments(1, 9000), []]) {
      assert.equal(cameSlowerThanItPlays(points), false);
    }
  });
});
