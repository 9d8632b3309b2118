import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { parseFrameReport } from '../../src/measure/frames/frame-report.js';
import { describeFrameReport } from '../../src/measure/frames/frame-wording.js';
import { COLUMNS, table } from '../support/gfxinfo.js';
import { fc } from '../support/property.js';
import { sampleText, withSamples } from '../support/samples.js';

const input = (name) => readFileSync(`test/inputs/frames/${name}`, 'utf8');
const windowOf = (text) => parseFrameReport(text).processes[0].windows[0];
const ratesOf = ({ intervals }) => intervals.map(({ intervalMs }) => Math.round(1000 / intervalMs));

/** Rows from before API 31. Each step is the time since the last frame began, and how long this one took. */
function oldRows(steps) {
  let startMs = 1e6;
  const frames = steps.map(([afterMs, totalMs]) => ({
    IntendedVsync: Math.round((startMs += afterMs) * 1e6),
    FrameCompleted: Math.round((startMs + totalMs) * 1e6),
  }));
  return table(frames, COLUMNS[16]);
}
const steady = (count, hertz, totalMs) => Array(count).fill([1000 / hertz, totalMs]);
const counters = (total, janky) => `Total frames rendered: ${total}\nJanky frames: ${janky}\n`;

describe('rows that state no refresh rate', () => {
  it("are late if the device's counter rules out the rate that their spacing suggests", () => {
    const window = windowOf(input('api29-30fps.txt'));
    assert.deepEqual([window.late, window.intervalMs.toFixed(1), ratesOf(window)], [40, '16.7', [60, 90, 120]]);
  });

  it('get no verdict where it would depend on the rate', () => {
    const { late, intervalMs, intervals, slowest } = windowOf(input('api29-30fps.txt').replace(/Janky.*/, ''));
    assert.deepEqual([late, intervalMs, slowest[0].budgetMs], [null, null, null]);
    assert.deepEqual(
      intervals.map((interval) => interval.late),
      [0, 40, 40, 40],
    );
  });

  it('get none if the rate changed among them, or may have', () => {
    for (const hertz of [90, 120]) {
      const window = windowOf(oldRows([...steady(40, 60, 12), ...steady(40, hertz, 5)]));
      assert.deepEqual([window.late, ratesOf(window)], [null, [60, hertz]]);
    }
  });

  it('are told apart by the histogram, when they are few of the frames counted', () => {
    const rows = oldRows(steady(10, 60, 12));
    const late = (janky, more = '') => windowOf(counters(1000, janky) + more + rows).late;
    const histogram = 'HISTOGRAM: 5ms=600 6ms=0 12ms=300 13ms=0 20ms=100\nGPU HISTOGRAM: 1ms=1000\n';
    assert.deepEqual([late(100), late(100, histogram), late(400, histogram)], [null, 0, 10]);
  });

  it('are never given a wrong count, at any rate, pace and jitter', () => {
    const step = fc.tuple(fc.constantFrom(1, 1, 1, 2, 3), fc.integer({ min: -100, max: 100 }), fc.nat(4));
    const cases = [fc.constantFrom(30, 60, 90, 120, 144), fc.constantFrom(1, 2), fc.boolean()];
    const property = fc.property(
      ...cases,
      fc.array(step, { minLength: 3, size: 'medium' }),
      (hertz, pace, isCounted, steps) => {
        const interval = 1000 / hertz;
        const durations = [0.3, 0.6, 0.9, 1.2, 2.5];
        const rows = oldRows(
          steps.map(([vsyncs, us, kind]) => [pace * vsyncs * interval + us / 1000, durations[kind] * interval]),
        );
        const truth = steps.filter(([, , kind]) => durations[kind] > 1).length;
        const { late } = windowOf((isCounted ? counters(steps.length, truth) : '') + rows);
        assert.ok(late === null || late === truth, `${late} for ${truth}`);
        const isPlain = pace === 1 && steps.filter(([vsyncs]) => vsyncs === 1).length > 2;
        if (isCounted && isPlain) assert.equal(late, truth);
      },
    );
    fc.assert(property, { numRuns: 200 });
  });

  it("are judged at 60 Hz by real devices' counters and histograms", withSamples, () => {
    for (const name of ['api24-settings-summary', 'api24-youtube-summary-crlf', 'api28-chrome-summary']) {
      const summary = sampleText(`gfxinfo/${name}.txt`).split('Profile data')[0];
      assert.deepEqual(ratesOf(windowOf(summary + oldRows(steady(3, 60, 12)))), [60], name);
    }
  });
});

describe('rows that state two rates', () => {
  it('give both, and no interval between them', () => {
    const report = parseFrameReport(input('new-mix.txt'));
    const [window] = report.processes[0].windows;
    assert.deepEqual([ratesOf(window), window.intervalMs.toFixed(1)], [[60, 120], '16.7']);
    assert.match(describeFrameReport(report).join(), /16.7 ms \(60 Hz\) for 60 frames, 8.3 ms \(120 Hz\) for 60/);
  });
});
