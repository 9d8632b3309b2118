import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { compareRuns } from '../../src/regression/compare/compare-runs.js';
import { toEntry } from '../../src/regression/history/entry.js';
import { folderWith } from '../support/folders.js';
import { droidproof } from '../support/processes.js';
import { around, checkRecord, hostRecord, metricRecord, runOnDay, runRecord } from '../support/records.js';

const compare = (bases, run, options) => compareRuns(toEntry(run), bases.map(toEntry), options);
const steady = checkRecord('Z-1', 'passed');
const runWith = (status, index = 0) =>
  runOnDay(index + 1, [steady, ...(status === 'missing' ? [] : [checkRecord('A-1', status)])]);

describe('a check', () => {
  const cases = [
    ['passed failed', 'newly-failing', 'regressed'],
    ['missing failed', 'newly-failing', 'regressed'],
    ['passed failed passed failed', 'newly-failing', 'regressed'],
    ['failed failed', undefined, 'unchanged'],
    ['failed broken failed', undefined, 'unchanged'],
    ['failed passed', 'fixed', 'improved'],
    ['failed passed failed passed', 'flaky', 'unchanged'],
    ['passed skipped', 'newly-skipped', 'inconclusive'],
    ['failed skipped', 'newly-skipped', 'inconclusive'],
    ['passed missing', 'missing', 'inconclusive'],
    ['passed broken', 'unjudged', 'inconclusive'],
    ['missing passed', undefined, 'unchanged'],
  ];
  for (const [statuses, kind, verdict] of cases) {
    it(`that was ${statuses} is ${kind ?? 'not listed'}`, () => {
      const runs = statuses.split(' ').map(runWith);
      const found = compare(runs.slice(0, -1).reverse(), runs.at(-1));
      assert.deepEqual([found.checks[0]?.kind, found.verdict], [kind, verdict]);
    });
  }

  it('is flaky when it passed on a second try, unless the first was broken', () => {
    const after = (status) => runRecord([checkRecord('A-1', 'passed', { attempts: [{ status }] })]);
    assert.equal(compare([after('broken')], after('failed')).checks[0].kind, 'flaky');
    assert.deepEqual(compare([after('failed')], after('broken')).checks, []);
  });

  it('has changed when it observes a value that no base run did', () => {
    const seeing = (actual) =>
      runRecord([checkRecord('A-1', 'observed', { observations: [{ name: 'n', actual, expected: '1' }] })]);
    assert.deepEqual(compare([seeing('1')], seeing('2')).checks[0].values, [{ name: 'n', from: '1', to: '2' }]);
    assert.deepEqual(compare([seeing('2'), seeing('1')], seeing('2')).checks, []);
  });

  it('is not missing from a run that did not select it', () => {
    for (const narrowing of [{ selection: '--grep Z' }, { shard: { index: 1, count: 2 } }]) {
      const found = compare([runWith('passed')], { ...runWith('missing'), ...narrowing });
      assert.deepEqual(found.checks, []);
      assert.match(found.unlike.join(), /The run selected --/);
    }
  });
});

describe('like with like', () => {
  const runOn = (device, level, evidence = 'aosp') => {
    const { profile } = { ...hostRecord, ...device };
    const metrics = [metricRecord(around(level), { profile })];
    return runRecord([checkRecord('A-1', 'passed', { profile, evidence })], {
      devices: [{ ...hostRecord, ...device }],
      metrics,
    });
  };
  const unlike = [
    [runOn({ profile: 'other' }, 200), /Only the base has host-api37/],
    [runOn({ gpu: 'host' }, 200), /GPU mode unknown, not host/],
    [runOn({}, 200, 'modelled'), /another kind of evidence/],
  ];
  for (const [run, words] of unlike) {
    it(`names and leaves out: ${words.source}`, () => {
      const found = compare([runOn({}, 100)], run);
      assert.deepEqual([found.verdict, found.compared, found.base], ['inconclusive', { checks: 0, metrics: 0 }, []]);
      assert.match(found.unlike.join(), words);
    });
  }

  it('compares two profiles of one run on request', async () => {
    const [a, b] = [runOn({}, 100), runOn({ profile: 'next', apiLevel: 38 }, 200, 'device')];
    const both = Object.fromEntries(['devices', 'checks', 'metrics'].map((key) => [key, [...a[key], ...b[key]]]));
    const folder = folderWith({ 'run.json': JSON.stringify({ ...a, ...both }) });
    const { code, stdout } = await droidproof(['compare', '--pair', 'host-api37=next', folder]);
    assert.equal(code, 1);
    assert.match(stdout, /API level 37, not 38/);
    assert.match(stdout, /regressed: m \[host-api37 to next\] 100 to 200 ms, \+100%/);
  });
});

describe('a run on a busy machine', () => {
  const runAt = (level, load) =>
    runRecord([], { machine: { processor: 'p', load }, metrics: [metricRecord(around(level))] });

  it('has regressed only by more than the load could explain', () => {
    const verdictOf = (...run) => compare([runAt(100, 0.9)], runAt(...run)).verdict;
    assert.deepEqual(
      [verdictOf(150, 0.9), verdictOf(300, 0.9), verdictOf(150, 0.1)],
      ['inconclusive', 'regressed', 'regressed'],
    );
  });

  it('is not judged by the steadiness of base runs on an idle one', () => {
    const verdictOf = (load) =>
      compare(
        [100, 101, 99, 100, 101, 99].map((level) => runAt(level, load)),
        runAt(150, 0.9),
      ).verdict;
    assert.deepEqual([verdictOf(0), verdictOf(0.9)], ['inconclusive', 'regressed']);
  });
});

describe('the compare command', () => {
  const saved = (level, more) =>
    folderWith({
      'run.json': JSON.stringify(runRecord([steady], { metrics: [metricRecord(around(level))], ...more })),
    });
  const [base, slow] = [saved(100), saved(120)];

  it('fails under strict for a check that was inconclusive before too, unless a flag overrides the config', async () => {
    const unsure = saved(100, { checks: [steady, checkRecord('B-1', 'inconclusive')] });
    const cwd = folderWith({ 'droidproof.config.ts': 'export default { strict: true };' });
    const codeWith = async (flags) => (await droidproof(['compare', ...flags, '--base', unsure, unsure], { cwd })).code;
    assert.deepEqual(await Promise.all([[], ['--no-strict']].map(codeWith)), [1, 0]);
  });

  it('prints one JSON document, and exits with 1 on a regression', async () => {
    const run = saved(120, { checks: [checkRecord('Z-1', 'failed')] });
    const { code, stdout } = await droidproof(['compare', '--base', base, base, run, run, '--json']);
    const { verdict, metrics, checks } = JSON.parse(stdout);
    assert.deepEqual([code, verdict, metrics[0].verdict, metrics[0].baseRuns], [1, 'regressed', 'regressed', 1]);
    assert.deepEqual(checks, [
      { id: 'Z-1', profile: 'host-api37', kind: 'newly-failing', from: 'passed', to: 'failed' },
    ]);
  });

  const cases = [
    [0, /Unchanged: 1 check: no change/, '--smallest-change', 'm=30%', slow],
    [3, /Nothing could be compared/, saved(100, { checks: [], metrics: [] })],
    [3, /did not finish/, saved(100, { complete: false })],
    [1, /Inconclusive/, '--strict', saved(100, { metrics: [metricRecord([100])] })],
    [2, /names no metric "n". There are: m/, '--smallest-change', 'n=30%', slow],
    [2, /with its sign/, '--smallest-change', '0.3', slow],
  ];
  for (const [exitCode, words, ...args] of cases) {
    it(`exits with ${exitCode} and says ${words.source}`, async () => {
      const { code, stdout, stderr } = await droidproof(['compare', '--base', base, ...args]);
      assert.match(stdout + stderr, words);
      assert.equal(code, exitCode);
    });
  }
});
