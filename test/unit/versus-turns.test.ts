import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { isFlaky } from '../../src/record/run-record.js';
import { findingsOf } from '../../src/regression/findings.js';
import { PairedSamples } from '../../src/run/versus/paired-samples.js';
import { parseSides, prepareSides } from '../../src/run/versus/sides.js';
import { nothing, runVersus } from '../support/fake-versus.js';

describe('versus', () => {
  it('runs every check on both sides, and then has them take turns, one at a time and in a balanced order', async () => {
    const { log, run, verdict } = await runVersus();
    assert.deepEqual(verdict, { exitCode: 0, headline: 'Unchanged' });
    assert.deepEqual([run.versus.base, run.versus.candidate, run.checks.length], ['p', 'p-candidate', 6]);
    assert.ok(log.every(({ restart, isAlone }) => restart || isAlone));
    const turns = log.filter(({ id, turn, restart }) => restart || (turn && id === 'timed'));
    const inWords = turns.map(({ side, restart }) => (restart ? side.toUpperCase() : side)).join('');
    assert.equal(inWords, ['abba', 'baab', 'abba'].map((order) => order.repeat(6)).join('AB'));
    for (const { samples, perProcess } of run.metrics)
      assert.deepEqual([samples.length, perProcess], [36, [12, 12, 12]]);
  });

  it('stops sampling a check once its metrics are decided', async () => {
    const wobble = ({ side, id, log }) => {
      const pair = log.filter(({ restart }) => restart).length / 2;
      return side === 'b' && id === 'timed' ? { value: 20.5 + (pair % 2) * 3 } : undefined;
    };
    const { comparison, verdict } = await runVersus(wobble);
    const [timed, other] = comparison.metrics;
    assert.deepEqual([verdict.exitCode, timed.verdict, other.verdict, other.pairs], [1, 'regressed', 'unchanged', 3]);
    assert.ok(timed.pairs > 3);
  });

  it('keeps unlike profiles’ names, and learns a farm’s', async () => {
    const namesOf = ({ run }) => [run.versus.base, run.versus.candidate];
    assert.deepEqual(namesOf(await runVersus(nothing, { profiles: ['p', 'q'] })), ['p', 'q']);
    const onFarm = await runVersus(nothing, { isFarm: true });
    assert.deepEqual([...namesOf(onFarm), onFarm.verdict.headline], ['p', 'p-candidate', 'Unchanged']);
  });

  it('fails for a check that only the candidate fails, and not for one that both do', async () => {
    const failing = (sides) =>
      runVersus(({ side, id }) => sides.includes(side) && id === 'plain' && { status: 'failed' });
    const [one, both] = [await failing('b'), await failing('ab')];
    assert.deepEqual([one.verdict.exitCode, one.comparison.checks[0].kind], [1, 'newly-failing']);
    assert.deepEqual([both.verdict.exitCode, both.comparison.checks], [0, []]);
  });

  it('shows a failure in a turn as flakiness', async () => {
    const { run, verdict } = await runVersus(
      ({ side, id, turn }) => turn && side + id === 'btimed' && { status: 'failed' },
    );
    const flaky = run.checks.filter(isFlaky).map(({ id, profile, attempts }) => [id, profile, attempts.length]);
    assert.deepEqual([flaky, verdict.exitCode], [[['timed', 'p-candidate', 1]], 0]);
    assert.equal(verdict.headline, 'Inconclusive');
  });

  it('shows a turn’s failure that Mocha’s own retry made good', async () => {
    const { run } = await runVersus(({ side, id, turn }) => turn && side + id === 'btimed' && { isRetry: true });
    assert.deepEqual(
      run.checks.filter(isFlaky).map(({ attempts }) => attempts[0].reason),
      ['at first'],
    );
  });

  for (const status of ['die', 'broken', 'inconclusive']) {
    it(`drops both turns of an exchange in which one ends in ${status}, and goes on`, async () => {
      let turns = 0;
      const { run, verdict } = await runVersus(({ turn }) => turn && ++turns === 2 && { status, value: 999 });
      assert.equal(verdict.headline, 'Unchanged');
      const timed = run.metrics.filter(({ name }) => name === 'timed');
      for (const { samples } of timed) assert.deepEqual(samples, Array(35).fill(10.5));
    });
  }

  it('gives up a check whose turns measure nothing', async () => {
    const { verdictOn } = await runVersus(({ id, turn }) => turn && id === 'timed' && { status: 'inconclusive' });
    assert.deepEqual([verdictOn('timed'), verdictOn('timed too')], ['inconclusive', 'unchanged']);
  });

  it('does not pass when no turn measured anything, or every check fails on both sides', async () => {
    const nothingMeasured = { exitCode: 3, headline: 'Nothing was measured' };
    const broken = await runVersus(({ side, turn }) => turn && side === 'b' && { status: 'broken' });
    assert.deepEqual(broken.verdict, nothingMeasured);
    assert.match(broken.run.notes.join(), /timed too was left out of the turns/);
    const { run } = await runVersus(() => ({ status: 'failed' }));
    assert.deepEqual(findingsOf({ ...run, metrics: [] }, '.').verdict, nothingMeasured);
  });

  it('pairs all that a check and its hooks sample under one name', () => {
    const turn = [[50], [10, 11]].map((samples) => ({ name: 'm', unit: 'ms', better: 'lower', samples }));
    const paired = new PairedSamples();
    paired.add('check', 0, [turn, turn]);
    assert.deepEqual(
      paired.records(['a', 'b']).map(({ samples }) => samples.join()),
      ['50,10,11', '50,10,11'],
    );
  });

  it('is incomplete when a side is lost, during the checks or the turns', async () => {
    const recover = () => Promise.reject(new Error('It went offline.'));
    const early = await runVersus(({ side, id }) => side + id === 'btimed' && { status: 'die' }, { recover });
    assert.equal(early.verdict.exitCode, 3);
    assert.ok(early.run.checks.every(({ profile, status }) => profile !== 'p' || status === 'passed'));
    const late = await runVersus(({ side, turn }) => turn && side === 'b' && { status: 'die' }, { recover });
    assert.equal(late.verdict.exitCode, 3);
    assert.match(late.run.error, /candidate \(b\) was lost\. It went offline/);
  });

  it('takes two devices from one server or AVD, and one session at a time from a cloud', async () => {
    const asked = [];
    const namesFrom = async (value, ...groups) => {
      const offer = async ({ choice }) => asked.push(choice) && groups.map((group, name) => ({ name, group }));
      return (await prepareSides(parseSides([value, value], []), [], offer)).map(({ name }) => name);
    };
    assert.deepEqual(await namesFrom('api:35', 'g', 'g'), ['base (0)', 'candidate (1)']);
    assert.deepEqual(
      asked.map(({ emulators }) => emulators[0].copies),
      [2],
    );
    assert.deepEqual(await namesFrom('http://grid.invalid', 'g', 'g', 'g'), ['base (0)', 'candidate (1)']);
    assert.deepEqual(await namesFrom('browserstack', 'g'), ['base (0)', 'candidate (0)']);
    await assert.rejects(namesFrom('http://grid.invalid', 'g'), /needs two devices/);
    await assert.rejects(namesFrom('http://grid.invalid', 'g', 'other'), /several kinds/);
  });

  it('refuses copies, one device on both sides, and a fault that the candidate cannot have', () => {
    assert.throws(() => parseSides(['host:2', 'host'], []), /one device on each side/);
    assert.throws(() => parseSides(['emulator-5554', 'emulator-5554'], []), /with itself/);
    assert.throws(() => parseSides(['host', 'api:35'], ['slow-prepare']), /host as the candidate/);
    assert.deepEqual(parseSides(['api:35', 'host'], ['slow-prepare'])[1].hosts, [37]);
  });
});

describe('versus, of a check that samples in rounds', () => {
  const inRounds = ({ id }) => id === 'timed' && { series: ['timed'] };
  const countsOf = ({ run }, metric) =>
    run.metrics.filter(({ name }) => name === metric).map(({ perProcess }) => perProcess);

  it('has the sides take turns round by round, one at a time and in a balanced order', async () => {
    const result = await runVersus(inRounds);
    const rounds = result.log.filter(({ metric }) => metric);
    assert.ok(rounds.every(({ isAlone }) => isAlone));
    const [counts, others] = countsOf(result, 'timed');
    assert.deepEqual([counts.length, others], [3, counts]);
    assert.equal(
      rounds.map(({ side }) => side).join(''),
      counts.map((count, pair) => (pair % 2 ? 'baab' : 'abba').repeat(count / 2)).join(''),
    );
    assert.ok(counts.every((count) => count >= 32));
    assert.equal(result.verdict.headline, 'Unchanged');
  });

  for (const ending of ['die', 'broken', 'failed']) {
    it(`lets one side finish the rounds that are due when the other’s end in ${ending}, and goes on`, async () => {
      let endings = 0;
      const eachRound = ({ side, round }) => side === 'a' && round === 1 && endings++ === 0 && ending;
      const result = await runVersus(inRounds, { eachRound });
      const ofB = result.log.filter(({ side, metric }) => metric && side === 'b').map(({ round }) => round);
      assert.deepEqual(ofB.slice(0, 6), [0, 1, 2, 3, 4, 0]);
      const [base, candidate] = countsOf(result, 'timed');
      assert.deepEqual([base, result.verdictOn('timed')], [candidate, 'unchanged']);
    });
  }

  it('does not take warming up for a change, where one side has a series more', async () => {
    const { verdictOn } = await runVersus(
      ({ side, id }) => id === 'timed' && { series: side === 'b' ? ['extra', 'timed'] : ['timed'] },
    );
    assert.deepEqual([verdictOn('timed'), verdictOn('extra')], ['unchanged', 'inconclusive']);
  });

  it('does not wait for a side that is lost between two rounds', async () => {
    const recover = () => Promise.reject(new Error('It went offline.'));
    const eachRound = ({ side, round }) => side === 'b' && round === 7 && 'die';
    const { verdict, run } = await runVersus(inRounds, { eachRound, recover });
    assert.deepEqual([verdict.exitCode, run.versus.outOfTime], [3, undefined]);
  });
});
