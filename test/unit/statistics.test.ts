import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { simulate } from '../../scripts/simulation.js';
import { levelsOf } from '../../src/regression/statistics/levels.js';
import { criticalT } from '../../src/regression/statistics/student.js';
import { compareRuns } from '../../src/regression/compare/compare-runs.js';
import { toEntry } from '../../src/regression/history/entry.js';
import { fc } from '../support/property.js';
import { around, metricRecord, runRecord } from '../support/records.js';

function judge(bases, current, more = {}, options = {}) {
  const entry = (samples) => toEntry(runRecord([], { metrics: [metricRecord(samples, more)] }));
  return compareRuns(entry(current), bases.map(entry), options).metrics[0];
}
const times = (count, value) => new Array(count).fill(value);

describe('Student’s t', () => {
  it('agrees with SciPy, far into the tail and between whole degrees of freedom', () => {
    const cases = [
      [0.05, 10, 2.228139],
      [0.002, 18, 3.610485],
      [0.002, 4.5, 6.421243],
      [1e-5, 2, 316.2254],
      [1e-6, 150, 5.102429],
    ];
    for (const [risk, freedom, t] of cases) assert.ok(Math.abs(criticalT(risk, freedom) / t - 1) < 1e-4);
  });
});

describe('a metric', () => {
  const cases = {
    'a clear slowdown': ['regressed', [around(100)], around(115)],
    'a clear gain': ['improved', [around(100)], around(85)],
    'a fall where higher is better': ['regressed', [around(100)], around(85), { better: 'higher' }],
    'a sure change under the smallest': ['unchanged', [around(100)], around(103)],
    'two samples that agree': ['inconclusive', [[100.5, 100.5]], [100.5, 100.5]],
    'one sample that doubled': ['inconclusive', [[100]], [200]],
    'wide noise': ['inconclusive', [around(100, 5, 0.3)], around(100, 5, 0.3)],
    'no variance and no change': ['unchanged', [times(5, 16.67)], times(5, 16.67)],
    'no variance and a change': ['regressed', [times(3, 16.67)], times(3, 33.33)],
    'counts that stay at zero': ['unchanged', [times(10, 0)], times(10, 0)],
    'one stray in counts of zero': ['unchanged', [times(10, 0)], [1, ...times(9, 0)]],
    'counts that leave zero': ['regressed', [[0, 1, ...times(8, 0)]], [3, 8, 20, 5, 40, 2, 6, 6, 4, 9]],
    'three counts that leave zero': ['regressed', [[0, 1, 0]], [6, 7, 6]],
    'a share that leaves zero': ['regressed', [times(10, 0)], around(4.2)],
    'values below zero': ['regressed', [around(-20)], around(-10)],
    'a change within its usual drift': ['inconclusive', [around(100)], around(150), { usualDrift: 0.15 }],
    'a change beyond its usual drift': ['regressed', [around(100)], around(200), { usualDrift: 0.15 }],
    'a usual drift that five runs lack': ['regressed', times(5, around(100)), around(120), { usualDrift: 0.15 }],
    'a time that is one step longer': ['inconclusive', [around(34, 3)], around(51, 3), { step: 16.7 }],
    'a time that is two steps longer': ['regressed', [around(34, 3)], around(68, 3), { step: 16.7 }],
    'a time that is two refreshes or three': [
      'inconclusive',
      [
        [35.1, 35.7, 35.2],
        [34.8, 34, 34.4],
        [34.8, 34.3, 49.9],
        [34.8, 50.7, 34.4],
        [35, 34.6, 34.9],
        [34.8, 50.3, 34.6],
      ],
      [34.4, 48.1, 50.5],
    ],
    'one wild sample': ['inconclusive', [around(100)], [...around(100, 9), 5000]],
    'a slow tail': ['inconclusive', [around(100)], [...around(100, 7), 300, 310, 320]],
    'a slowdown beside a wild base sample': ['regressed', [[...around(100, 9), 5000]], around(120)],
    'a change within the drift': ['inconclusive', [90, 110, 100, 115, 95].map((level) => around(level)), around(116)],
    'a change beyond the drift': ['regressed', [90, 110, 100, 115, 95].map((level) => around(level)), around(200)],
    'single samples of many runs': ['regressed', [[360], [362], [361], [363], [360]], [500]],
  };
  for (const [name, [verdict, ...given]] of Object.entries(cases)) {
    it(`is ${verdict} for ${name}`, () => assert.equal(judge(...given).verdict, verdict));
  }

  it('is unchanged where it counts just what most base runs did, and only there', () => {
    const verdictOf = (bases, current, unit = 'frames') => judge(bases, current, { unit }).verdict;
    for (const counts of [[364], [0, 0, 0], [60, 60, 60], [3, 0, 2]])
      assert.equal(verdictOf([counts], counts.toReversed()), 'unchanged');
    assert.equal(verdictOf([[0], [9], [0]], [0]), 'unchanged');
    assert.equal(verdictOf([[9], [9], [0]], [0]), 'inconclusive');
    assert.equal(verdictOf([[3, 0, 2]], [3, 0, 9]), 'inconclusive');
    assert.equal(verdictOf([[100]], [100], 'ms'), 'inconclusive');
  });

  it('has the interval of a t-test on logarithms', () => {
    const { change } = judge([[10.1, 10.4, 9.8, 10.2]], [12.3, 11.9, 12.6, 12.1]);
    assert.deepEqual(
      [change.low, change.high].map((end) => end.toFixed(4)),
      ['0.1538', '0.2635'],
    );
  });

  it('has a difference but no share where the base is zero', () => {
    const { change, difference } = judge([times(10, 0)], times(10, 6));
    assert.deepEqual([change, difference.estimate], [null, 6]);
  });

  it('takes its smallest change from the setting that names it', () => {
    const verdictWith = (...smallestChanges) =>
      judge([around(100)], around(115), { name: 'a.b' }, { smallestChanges }).verdict;
    assert.equal(verdictWith({ share: 0.2 }), 'unchanged');
    assert.equal(verdictWith({ metric: 'a.*', share: 0.1 }, { share: 0.2 }), 'regressed');
    assert.equal(verdictWith({ metric: 'a', share: 0.2 }), 'regressed');
  });

  it('is settled by the number of samples that it asks for', () => {
    const { verdict, samplesNeeded } = judge([around(100, 3, 0.08)], around(100, 3, 0.08));
    assert.equal(verdict, 'inconclusive');
    assert.ok(samplesNeeded > 20 && samplesNeeded < 100);
    assert.equal(judge([around(100, samplesNeeded, 0.13)], around(100, samplesNeeded, 0.13)).verdict, 'unchanged');
  });

  it('that never moves is unchanged, however far the others drift', () => {
    const runAt = (level) => {
      const drifting = ['a', 'b'].map((name) => metricRecord(around(level), { name }));
      return toEntry(runRecord([], { metrics: [...drifting, metricRecord([1, 1, 1], { name: 'stalls' })] }));
    };
    const { metrics } = compareRuns(runAt(100), [80, 120, 100, 90, 130].map(runAt));
    assert.equal(metrics.find(({ name }) => name === 'stalls').verdict, 'unchanged');
  });

  it('asks for no more samples where drift is what hides the answer', () => {
    const { reason, samplesNeeded } = judge(
      [80, 120, 100].map((level) => around(level)),
      around(100),
    );
    assert.deepEqual([reason, samplesNeeded], ['it drifts too much from run to run', undefined]);
  });

  it('has finite figures, and a verdict that its interval bears out, whatever the samples', () => {
    const values = [
      fc.integer({ min: -2, max: 5 }),
      fc.double({ min: -1e12, max: 1e12, noNaN: true }),
      fc.double({ min: 99, max: 101, noNaN: true }),
    ];
    const runs = fc.oneof(...values.map((value) => fc.array(fc.array(value, { minLength: 1 }), { minLength: 2 })));
    fc.assert(
      fc.property(runs, ([current, ...bases]) => {
        const { verdict, base, difference } = judge(bases, current);
        assert.ok([base, ...Object.values(difference ?? {})].every(Number.isFinite));
        if (verdict === 'regressed') assert.ok(difference.low >= 0);
        if (verdict === 'unchanged')
          assert.ok(Math.max(-difference.low, difference.high) <= Math.max(1, Math.abs(base) * 0.0501));
      }),
    );
  });
});

describe('in simulation, with 20 metrics of 10 samples and 5% noise', () => {
  const scenarios = [
    { baseRuns: 1 },
    { baseRuns: 1, drift: 0.04 },
    { baseRuns: 1, sharedDrift: 0.15, isDefaultRun: true },
    { baseRuns: 8, drift: 0.04 },
    { baseRuns: 8, sharedDrift: 0.04 },
  ];
  for (const scenario of scenarios) {
    it(`at most 5% raise a false alarm with ${JSON.stringify(scenario)}`, () =>
      assert.ok(simulate(scenario, 300).falseAlarms <= 0.05));
  }
  for (const baseRuns of [1, 8]) {
    it(`at least 95% find a slowdown of 15% with ${baseRuns} base runs`, () =>
      assert.ok(simulate({ baseRuns, slowdown: 0.15 }, 200).found >= 0.95));
  }
});

describe('the levels of a metric', () => {
  const wobbling = (level, count) =>
    Array.from({ length: count }, (_, index) => level * (1.001 + 0.02 * Math.sin(index * 2)));

  it('have the latest step, and the band before it', () => {
    const { move, band } = levelsOf([...wobbling(50, 20), ...wobbling(100, 20), ...wobbling(130, 5)], 0.05);
    assert.equal(move.index, 40);
    assert.ok(band.low > 95 && band.low < 99 && band.high > 101 && band.high < 105);
  });

  it('have no step for noise, one odd run or a small change', () => {
    const steady = wobbling(100, 30);
    for (const values of [steady, [...steady, 900], [...steady, 900, 100], [...steady, ...wobbling(103, 30)]]) {
      assert.equal(levelsOf(values, 0.05).move, null);
    }
  });
});
