import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { asOfFormat1, doubled } from '../../scripts/altered-runs.js';
import { mergeRecords } from '../../src/record/merge-records.js';
import { readRun } from '../../src/record/read-run.js';
import { compareRuns } from '../../src/regression/compare/compare-runs.js';
import { isTiming } from '../../src/regression/compare/units.js';
import { entrySchema, toEntry } from '../../src/regression/history/entry.js';
import { readHistory } from '../../src/regression/history/store.js';
import { formatComparison } from '../../src/report/summary.js';
import { packageRoot } from '../../src/support/package-root.js';
import { around, checkRecord, metricRecord, runRecord } from '../support/records.js';

const stored = (run) => entrySchema.parse(JSON.parse(JSON.stringify(toEntry(run))));
const compare = (bases, run, options) => compareRuns(stored(run), bases.map(stored), options);
const named = ({ metrics }, wanted) => metrics.filter(({ verdict }) => verdict === wanted).map(({ name }) => name);
const allDoubled = (run) => doubled(run, run.metrics.filter(isTiming));
const times = (count, value) => new Array(count).fill(value);
const NAMES = [...'abcdef'];

/** A default run with a timing for each level, and a check for each timing. */
function runAt(levels, { device = 1, spread = 0.5, count = 3, load = 0, ...more } = {}) {
  const reference = Object.fromEntries(['compute', 'copy', 'handOver'].map((kind) => [kind, around(device, 6)]));
  return runRecord(
    levels.map((_, at) => checkRecord(NAMES[at], 'passed', { reference })),
    {
      sampling: { iterations: 3, budgetMs: 500 },
      machine: { processor: 'p', load },
      metrics: levels.map((level, at) =>
        metricRecord(around(level, count, spread), { name: NAMES[at], check: NAMES[at] }),
      ),
      ...more,
    },
  );
}
const even = (level, more) => runAt(times(6, level), more);

describe('timings that are each too noisy to judge', () => {
  it('have all regressed where all have doubled and the reference has not', () => {
    const found = compare([even(10)], runAt([19, 22, 20, 18, 21, 20]));
    assert.deepEqual(named(found, 'regressed'), NAMES);
    for (const { change } of found.metrics) assert.ok(change.low > 0 && change.low <= change.estimate);
    assert.deepEqual(named(compare([even(20)], even(10)), 'improved'), NAMES);
  });

  it('do not take along one that stayed where it was', () => {
    const [base, run] = [runAt(times(6, 10)), runAt(times(6, 20))];
    for (const { metrics } of [base, run]) metrics.push(metricRecord([1, 2, 3.5], { name: 'stayed', check: 'a' }));
    assert.deepEqual(named(compare([base], run), 'regressed'), NAMES);
  });

  it('have regressed against history, a busy base and a base with no reference', () => {
    const history = [10, 10.5, 9.5, 10.2, 9.9].map((level) => even(level));
    assert.deepEqual(named(compare(history, even(20), { isAgainstHistory: true }), 'regressed'), NAMES);
    assert.deepEqual(named(compare([even(10, { load: 1 })], even(20, { load: 1 })), 'regressed'), NAMES);
    assert.deepEqual(named(compare([asOfFormat1(even(10))], even(20)), 'regressed'), NAMES);
  });

  const quiet = {
    'the reference has doubled too': [[even(10)], even(20, { device: 2 })],
    'they have moved every way': [[even(10)], runAt([25, 8, 20, 7, 22, 12])],
    'the base runs differ as much': [[even(7), even(14), even(10)], even(20)],
    'they are a little slower on a busier machine': [[even(10)], even(13.5, { load: 0.5 })],
    'a busier machine had no reference': [[asOfFormat1(even(10))], even(20, { load: 0.5 })],
    'the smallest change is larger': [[even(10)], even(20), { smallestChanges: [{ share: 1.5 }] }],
  };
  for (const [where, given] of Object.entries(quiet)) {
    it(`have not where ${where}`, () => assert.deepEqual(named(compare(...given), 'regressed'), []));
  }

  it('have regressed where they have slowed far more than the reference', () => {
    assert.deepEqual(named(compare([even(10)], even(40, { device: 2 })), 'regressed'), NAMES);
  });
});

describe('one noisy timing that has doubled', () => {
  const noisy = { spread: 0.18 };
  const regressed = (levels, base = even(10, noisy)) => named(compare([base], runAt(levels, noisy)), 'regressed');

  it('has regressed where the other checks’ timings stayed', () => {
    const [{ verdict, change }] = compare([even(10, noisy)], runAt([20, 10.3, 9.8, 10, 9.7, 10.2], noisy)).metrics;
    assert.ok(verdict === 'regressed' && change.low > 0 && change.high > change.estimate);
    assert.deepEqual(regressed([20, 20, 10.1, 10, 9.9, 10]), ['a', 'b']);
  });

  it('has not where they scatter widely, are too few, or had no reference', () => {
    assert.deepEqual(regressed([20, 13, 7.5, 12, 8, 10]), []);
    assert.deepEqual(regressed([20, 10, 10]), []);
    assert.deepEqual(regressed([20, 10, 10, 10, 10, 10], asOfFormat1(even(10, noisy))), []);
  });

  it('has regressed if it is a rate that has halved, and not if its own base runs lie as far apart', () => {
    const asRates = (run) => ({
      ...run,
      metrics: run.metrics.map((one) => ({ ...one, unit: 'MiB/s', better: 'higher' })),
    });
    const [base, run] = [even(10, noisy), runAt([5, 10, 10, 10, 10, 10], noisy)].map(asRates);
    assert.deepEqual(named(compare([base], run), 'regressed'), ['a']);
    const bases = [7, 14, 10].map((level) => runAt([level, 10, 10, 10, 10, 10], noisy));
    assert.deepEqual(named(compare(bases, runAt([20, 10, 10, 10, 10, 10], noisy)), 'regressed'), []);
  });

  it('is excused by slower copying, and not by slower hand-overs alone', () => {
    const verdictIfSlower = (kind) => {
      const steady = { spread: 0.02 };
      const run = runAt([20, 10, 10, 10, 10, 10], steady);
      for (const { reference } of run.checks) reference[kind] = around(2, 6);
      return compare([even(10, steady)], run).metrics[0].verdict;
    };
    assert.deepEqual(['copy', 'handOver'].map(verdictIfSlower), ['inconclusive', 'regressed']);
  });
});

describe('a steady timing against one base run', () => {
  const steady = { spread: 0.02, count: 20 };

  it('has regressed alone, unless the others lie as far from theirs', () => {
    const regressed = (levels) => named(compare([even(10, steady)], runAt(levels, steady)), 'regressed');
    assert.deepEqual(regressed([13, 10, 10, 10, 10, 10]), ['a']);
    assert.deepEqual(regressed([13, 8, 12, 7.5, 11.5, 9]), []);
    assert.deepEqual(regressed([20, 20, 20, 10, 10, 10]), ['a', 'b', 'c']);
  });

  it('has regressed by a half on a machine that was as busy before, and not on a busier one', () => {
    const regressed = (before, load) =>
      named(compare([runAt([10], { ...steady, load: before })], runAt([15], { ...steady, load })), 'regressed');
    assert.deepEqual([regressed(1, 1), regressed(0.6, 1), regressed(0, 0.5)], [['a'], [], []]);
  });

  it('looks worse, and the device is named, where the reference slowed as much on an idle machine', () => {
    const { metrics, unlike, verdict } = compare([even(10, steady)], even(20, { ...steady, device: 2 }));
    assert.deepEqual([verdict, metrics[0].apparent], ['inconclusive', 'regressed']);
    assert.match(metrics[0].reason, /the device was as much slower/);
    assert.match(unlike.join(), /reference work took 2 times as long at computing.* the device itself may be slower/);
  });

  it('is not excused by the reference between two profiles that were paired on purpose', () => {
    const pairs = [{ base: 'host-api37', current: 'host-api37' }];
    assert.deepEqual(
      named(compare([even(10, steady)], even(20, { ...steady, device: 2 }), { pairs }), 'regressed'),
      NAMES,
    );
  });

  it('keeps the usual drift that a base with no reference stated', () => {
    const base = asOfFormat1(runAt([10], steady));
    base.metrics[0].usualDrift = 0.25;
    assert.match(compare([base], runAt([15], steady)).metrics[0].reason, /usually drifts/);
  });
});

describe('a run with a budget, against history with three samples', () => {
  const old = [10, 10.1, 9.9, 10.2, 9.8].map((level) => asOfFormat1(runAt([level], { spread: 0.01 })));
  const taking = (first, later) => ({
    ...runAt([first]),
    metrics: [metricRecord([...around(first, 3), ...around(later, 20)], { name: 'a', check: 'a' })],
  });
  const against = (bases, run) => compare(bases, run, { isAgainstHistory: true });

  it('is judged by its first three, whatever the later ones do', () => {
    for (const later of [5, 20]) {
      const { metrics, unlike } = against(old, taking(10, later));
      assert.deepEqual([metrics[0].samples, metrics[0].apparent, Math.round(metrics[0].current)], [3, undefined, 10]);
      assert.match(unlike.join(), /only as many/);
    }
    assert.equal(against(old, taking(20, 20)).verdict, 'regressed');
  });

  it('is judged by all of them once five base runs have had a budget, however many they took', () => {
    const newer = [7, 12, 15, 25, 30].map((count) => runAt([10], { spread: 0.01, count }));
    const [{ verdict, samples, baseRuns }] = against([...old, ...newer], taking(20, 20)).metrics;
    assert.deepEqual([verdict, samples, baseRuns], ['regressed', 23, 5]);
  });

  it('keeps its budget when it is merged', () => {
    assert.deepEqual(mergeRecords([{ folder: 'a', run: even(10) }]).sampling, even(10).sampling);
  });
});

describe('real runs of format 1', () => {
  it('show a doubling of every timing against one base run', () => {
    const run = readRun(join(packageRoot, 'test/format-1/run'));
    const found = compare([run], allDoubled(run));
    assert.deepEqual(
      named(found, 'regressed'),
      run.metrics.filter(isTiming).map(({ name }) => name),
    );
    assert.deepEqual(named(found, 'unchanged'), ['ui.jankyFrames']);
  });

  it('raise no alarm against their history', () => {
    const { runs } = readHistory(join(packageRoot, 'test/format-1/history'));
    for (const run of runs) {
      const others = runs.filter((other) => other !== run);
      assert.deepEqual(named(compareRuns(run, others, { isAgainstHistory: true }), 'regressed'), []);
    }
  });
});

describe('a comparison on the terminal', () => {
  it('leads with what moved, and gives all the undecided one line', () => {
    const [base, run] = [even(10), runAt([10, 10, 10, 10, 10, 9000])];
    const text = formatComparison(run, compare([base], run), { exitCode: 1, headline: 'Regressed' }, false);
    const [first, second, third] = text.trim().split('\n');
    assert.match(first, /^Metrics +regressed: f /);
    assert.equal(second, 'Undecided 5 metrics (a, b, c, d and others): too few samples');
    assert.match(third, /^Base /);
  });
});
