import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { describe, it } from 'node:test';
import { seeded } from '../../scripts/simulation.js';
import { mean, variance } from '../../src/measure/statistics.js';
import { criticalT } from '../../src/regression/statistics/student.js';
import { judgePairs } from '../../src/regression/versus/judge-pairs.js';
import { pairedChanges } from '../../src/regression/versus/paired-changes.js';
import { sequentialT } from '../../src/regression/versus/sequential-t.js';
import { metricRecord } from '../support/records.js';

const jStat = createRequire(import.meta.url)('jstat');
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const share = (trials, happens) => times(trials, happens).filter(Boolean).length / trials;
const DEFAULTS = { smallestChange: 0.15, leastReported: 0.075 };

/** Samples one metric until it is decided, as `versus` does. The machine drifts, and both sides with it. */
function decide({ slowdown = 0, perProcess = 0.06, noise = 0.15, mostPairs = 40, metrics = 1, limits = DEFAULTS }) {
  const pairs = { base: [], candidate: [], ...limits };
  for (;;) {
    const machine = Math.exp(0.3 * jStat.randn());
    const process = (level) => times(8, () => level * machine * Math.exp(noise * jStat.randn()));
    pairs.base.push(process(Math.exp(perProcess * jStat.randn())));
    pairs.candidate.push(process((1 + slowdown) * Math.exp(perProcess * jStat.randn())));
    const judgement = judgePairs(pairs, metrics);
    if (judgement.outcome !== 'undecided') return judgement;
    if (pairs.base.length === mostPairs) return judgePairs({ ...pairs, isOutOfTime: true }, metrics);
  }
}

describe('the sequential t', () => {
  const everExceeds = (critical) => {
    jStat.setRandom(seeded(1));
    const bounds = times(61, (count) => (count < 2 ? Infinity : critical(count)));
    return share(1000, () => {
      const values = [];
      return times(60, () => {
        const count = values.push(jStat.randn());
        return Math.abs(mean(values)) / Math.sqrt(variance(values) / count) > bounds[count];
      }).includes(true);
    });
  };

  it('keeps its risk over 60 looks, where Student’s is wrong over five times as often', () => {
    assert.ok(everExceeds((count) => sequentialT(0.05, count)) <= 0.05);
    assert.ok(everExceeds((count) => criticalT(0.05, count - 1)) > 0.25);
  });

  it('is above Student’s, and infinite while nothing can be told', () => {
    for (const count of [3, 5, 20, 1000]) assert.ok(sequentialT(0.05, count) > criticalT(0.05, count - 1));
    assert.deepEqual([sequentialT(0.05, 1), sequentialT(0.05, 2)], [Infinity, Infinity]);
  });
});

describe('in simulation, a metric that is sampled until it is decided', () => {
  const rate = (outcome, scenario, trials = 200) => {
    jStat.setRandom(seeded(2));
    return share(trials, () => decide(scenario).outcome === outcome);
  };

  it('seldom moves when only its processes differ, however much and with however little noise', () => {
    assert.ok(rate('moved', {}) <= 0.05);
    assert.ok(rate('moved', { perProcess: 0.3, noise: 0.001 }) <= 0.05);
  });

  it('is found to be the same, or 15% slower, nine times in ten', () => {
    assert.ok(rate('same', { metrics: 8 }) >= 0.9);
    assert.ok(rate('moved', { metrics: 8, slowdown: 0.15 }) >= 0.9);
  });

  it('keeps both risks when the time runs out and it gets a last look', () => {
    const brief = { mostPairs: 7, perProcess: 0.06 };
    assert.ok(rate('moved', { ...brief, limits: { smallestChange: 0, leastReported: 0 } }, 1000) <= 0.05);
    assert.ok(
      rate('same', { ...brief, slowdown: 0.15, limits: { smallestChange: 0.15, leastReported: 1 } }, 1000) <= 0.05,
    );
  });

  it('does not move by less than a smallest change that is given', () => {
    const limits = { smallestChange: 0.3, leastReported: 0.3 };
    assert.equal(rate('same', { slowdown: 0.15, perProcess: 0.01, noise: 0.01, limits }, 20), 1);
  });
});

describe('the changes of a versus run', () => {
  const versus = { base: 'a', candidate: 'b', timeLimitMs: 1000 };
  const side = (profile, processes, more) =>
    metricRecord(processes.flat(), { profile, perProcess: processes.map(({ length }) => length), ...more });
  const changeOf = (base, candidate, more = {}, settings = {}) =>
    pairedChanges([side('a', base, more), side('b', candidate, more)], { ...versus, ...settings })[0];
  const base = times(4, (pair) => times(3, (index) => 10.1 + pair + index / 10));
  const scaled = (factor) => base.map((samples) => samples.map((value) => value * factor));

  it('gives the candidate’s change, with its interval and both profiles', () => {
    const { verdict, change, profile, baseProfile, pairs, samples } = changeOf(base, scaled(2));
    assert.deepEqual([verdict, profile, baseProfile, pairs, samples], ['regressed', 'b', 'a', 4, 12]);
    assert.ok(change.estimate === 1 && change.low > 0.9 && change.high < 1.1);
  });

  it('knows which way is better', () => {
    assert.equal(changeOf(base, scaled(0.5)).verdict, 'improved');
    assert.equal(changeOf(base, scaled(0.5), { better: 'higher' }).verdict, 'regressed');
  });

  it('reports from half of 15% by default, and from a given smallest change itself', () => {
    assert.deepEqual(
      [1.05, 1.1].map((factor) => changeOf(base, scaled(factor)).verdict),
      ['unchanged', 'regressed'],
    );
    const given = (share) => changeOf(base, scaled(1.05), {}, { smallestChanges: [{ metric: 'm', share }] });
    assert.deepEqual([given(0.03).verdict, given(0.08).verdict], ['regressed', 'unchanged']);
  });

  it('gives the narrower interval of a last look only to a metric that ran out of time', () => {
    const wobbling = base.map((samples, pair) => samples.map((value) => value * (pair % 2 ? 1.05 : 0.95)));
    const verdictIf = (outOfTime) => changeOf(base, wobbling, {}, { outOfTime }).verdict;
    assert.deepEqual([undefined, ['other'], ['m']].map(verdictIf), ['inconclusive', 'inconclusive', 'unchanged']);
  });

  it('decides nothing from two pairs of processes, however many samples they gave', () => {
    const many = (level) => times(2, () => times(500, (index) => level + index / 1e4));
    const { verdict, change, reason } = changeOf(many(1), many(100));
    assert.deepEqual([verdict, change], ['inconclusive', null]);
    assert.match(reason, /3 pairs/);
  });

  it('takes equal counts as unchanged, and counts their hiccups', () => {
    const zeros = times(8, () => [0, 0, 0, 0]);
    assert.equal(changeOf(zeros.slice(0, 3), zeros.slice(0, 3), { unit: 'frames' }).verdict, 'unchanged');
    const hiccups = times(8, () => [0, 0, 0, 40]);
    assert.equal(changeOf(zeros, hiccups).verdict, 'regressed');
  });

  it('sees a change that lies in a few of the samples, or in whole milliseconds', () => {
    const steady = times(6, (pair) => times(10, (index) => 10.1 + pair + index / 10));
    const spiky = steady.map((samples) => samples.map((value, index) => (index % 5 === 0 ? 20 * value : value)));
    assert.equal(changeOf(steady, spiky).verdict, 'regressed');
    assert.notEqual(
      changeOf(
        times(8, () => [2, 2, 2]),
        times(8, () => [2, 2, 3]),
      ).verdict,
      'unchanged',
    );
  });

  it('judges no metric that one side lacks, or whose samples did not take turns or do not add up', () => {
    const reasonOf = (...metrics) => pairedChanges(metrics, versus)[0].reason;
    assert.equal(reasonOf(side('a', base)), 'only the base measured it');
    assert.equal(reasonOf(side('b', base)), 'only the candidate measured it');
    for (const perProcess of [undefined, [3, 3, 3, 30], [6, 6]]) {
      assert.equal(reasonOf(side('a', base), side('b', scaled(2), { perProcess })), 'it was not measured in turns');
    }
  });
});
