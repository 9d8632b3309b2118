import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { expect } from 'expect-webdriverio';
import { timingOfComparison } from '../../src/measure/timing/failed-comparison.js';
import { excuseFor, isMet, parseHoldUps } from '../../src/measure/timing/timing-excuse.js';
import { fc } from '../support/property.js';

const watched = { fromMs: 0, toMs: 10_000 };
const heldUp = (...spans) => ({ watched, holdUps: spans.map(([fromMs, toMs]) => ({ fromMs, toMs })) });
const isExcused = (timing, control) => excuseFor(timing, control).isEnough;
const late = (value, more) => ({ name: 'Lateness', value, atMost: 100, gross: 1000, ...more });

/** Anything from an idle machine to one that never ran the control. */
const controls = fc.oneof(
  fc.constant(heldUp([watched.fromMs, watched.toMs])),
  fc.uniqueArray(fc.nat(watched.toMs), { maxLength: 60 }).map((times) => {
    const sorted = times.toSorted((a, b) => a - b);
    return heldUp(...sorted.flatMap((time, at) => (at % 2 === 1 ? [[sorted[at - 1], time]] : [])));
  }),
);

/** Timings with either kind of limit, as functions of how far the value is beyond it. */
const timings = fc
  .record({
    limit: fc.integer({ min: -500, max: 500 }),
    room: fc.integer({ min: 1, max: 20_000 }),
    sign: fc.constantFrom(1, -1),
    unitMs: fc.constantFrom(1, 8, 16, 250),
    unbroken: fc.boolean(),
  })
  .map(({ limit, room, sign, ...rest }) => ({
    room,
    missing: (miss) => ({
      name: 'It',
      value: limit + sign * miss,
      [sign > 0 ? 'atMost' : 'atLeast']: limit,
      gross: limit + sign * room,
      ...rest,
    }),
  }));
const misses = fc.integer({ min: 1, max: 3000 });

describe('a timing', () => {
  it('is met up to its limit, and not beyond', () => {
    fc.assert(
      fc.property(timings, misses, ({ missing }, miss) => {
        assert.deepEqual([-miss, 0, miss].map(missing).map(isMet), [true, true, false]);
      }),
    );
  });

  it('fails when it is gross, whatever the control lost', () => {
    fc.assert(
      fc.property(timings, fc.nat(100), controls, ({ missing, room }, beyond, control) => {
        assert.equal(isExcused(missing(room + beyond), control), false);
      }),
    );
  });

  it('is never excused by more than the control lost', () => {
    fc.assert(
      fc.property(timings, misses, controls, ({ missing }, beyond, control) => {
        const lost = control.holdUps.reduce((sum, { fromMs, toMs }) => sum + toMs - fromMs, 0);
        assert.equal(isExcused(missing(lost / missing(0).unitMs + beyond / 100), control), false);
      }),
    );
  });

  it('is excused by one hold-up that covers the miss, unless it is gross', () => {
    fc.assert(
      fc.property(timings, fc.integer({ min: 16, max: 40 }), ({ missing, room }, miss) => {
        assert.equal(isExcused(missing(miss), heldUp([0, miss * missing(0).unitMs])), miss < room);
      }),
    );
  });

  it('is excused only by what was lost while it was measured', () => {
    const control = heldUp([0, 1030], [1950, 4000], [5000, 5020]);
    const excused = (during) => [180, 181, 200, 201].map((value) => isExcused(late(value, { during }), control));
    const first = { fromMs: 1000, toMs: 2000 };
    assert.deepEqual(excused(first), [true, false, false, false]);
    assert.deepEqual(excused([first, { fromMs: 4500, toMs: 5500 }]), [true, true, true, false]);
    assert.deepEqual(excused([]), [false, false, false, false]);
  });

  it('that is one wait is not excused by many short hold-ups', () => {
    const control = heldUp([0, 100], [110, 210], [220, 320]);
    assert.deepEqual(
      [false, true].map((unbroken) => isExcused(late(300, { unbroken }), control)),
      [true, false],
    );
  });

  it('is not excused by an idle machine’s jitter, nor below excusedByMs', () => {
    const jitter = (count) => heldUp(...Array.from({ length: count }, (_, at) => [at * 20, at * 20 + 5]));
    const machines = [
      jitter(90),
      jitter(110),
      { ...jitter(400), excusedByMs: 50 },
      { ...heldUp([0, 50]), excusedByMs: 50 },
    ];
    assert.deepEqual(
      machines.map((control) => isExcused(late(110), control)),
      [false, true, false, true],
    );
  });

  it('that was not measured is neither met nor excused', () => {
    for (const value of [NaN, -Infinity, Infinity, undefined]) {
      assert.deepEqual([isMet(late(value)), isExcused(late(value), heldUp([0, 10_000]))], [false, false]);
    }
  });

  it('is refused without a limit, a floor beyond it or a unit', () => {
    for (const wrong of [
      { gross: Infinity },
      { gross: undefined },
      { gross: 100 },
      { atMost: undefined },
      { unitMs: 0 },
    ]) {
      assert.throws(() => isMet(late(1, wrong)), /"Lateness" needs/);
    }
  });

  it('says what was missed and what was lost', () => {
    assert.equal(
      excuseFor(late(400), heldUp([0, 30], [50, 70])).text,
      'Lateness: 400, but should be at most 100. ' +
        'A control thread lost 50 of 10000 ms, up to 30 at once, which explains a miss of 50.',
    );
  });

  it('has its hold-ups read from their ends and lengths', () => {
    const row = Buffer.alloc(16);
    row.writeBigInt64BE(50_000_000n);
    row.writeBigInt64BE(20_000_000n, 8);
    assert.deepEqual(parseHoldUps(row), [{ fromMs: 30, toMs: 50 }]);
  });
});

describe('a failed assertion', () => {
  function timingOf(assertion) {
    let message;
    assert.throws(assertion, (error) => Boolean((message = error.message)));
    return timingOfComparison(message);
  }

  it('gives the two numbers that it compared', () => {
    const numbers = fc.double({ noNaN: true, noDefaultInfinity: true });
    fc.assert(
      fc.property(numbers, numbers, (a, b) => {
        const [low, high] = [Math.min(a, b), Math.max(a, b)];
        fc.pre(low < high);
        for (const matcher of ['toBeLessThan', 'toBeLessThanOrEqual']) {
          const { value, atMost } = timingOf(() => expect(high)[matcher](low));
          assert.deepEqual([value, atMost], [high, low]);
        }
        for (const matcher of ['toBeGreaterThan', 'toBeGreaterThanOrEqual']) {
          const { value, atLeast } = timingOf(() => expect(low)[matcher](high));
          assert.deepEqual([value, atLeast], [low, high]);
        }
      }),
    );
  });

  it('is gross from twice an upper limit, or half a lower one', () => {
    const control = heldUp([0, 10_000]);
    const above = [100, 199, 200].map((value) => timingOf(() => expect(value).toBeLessThan(100)));
    const below = [100, 51, 50].map((value) => timingOf(() => expect(value).toBeGreaterThan(100)));
    for (const failed of [above, below]) {
      assert.deepEqual(
        failed.map((timing) => isExcused(timing, control)),
        [true, true, false],
      );
    }
  });

  it('is read through a terminal’s colours', () => {
    assert.equal(timingOfComparison('Expected: < \x1b[32m5\x1b[39m\nReceived:   \x1b[31m7\x1b[39m').value, 7);
  });

  it('has no size unless it is such a comparison', () => {
    const others = [() => expect([40]).toEqual([]), () => expect(1).toBe(2), () => expect(NaN).toBeLessThan(2)];
    assert.deepEqual(others.map(timingOf), [undefined, undefined, undefined]);
  });
});
