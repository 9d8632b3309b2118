import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { setImmediate as tick } from 'node:timers/promises';
import { isFlaky } from '../../src/record/run-record.js';
import { findingsOf } from '../../src/regression/findings.js';
import { Pool } from '../../src/run/pool/pool.js';
import { Recorder } from '../../src/run/recorder.js';
import { Match } from '../../src/run/versus/match.js';
import { PairedSamples } from '../../src/run/versus/paired-samples.js';
import { takeTurns } from '../../src/run/versus/schedule.js';
import { parseSides, prepareSides } from '../../src/run/versus/sides.js';
import { newRunFolder } from '../support/processes.js';

const nothing = () => {};
const display = { warn: nothing, checkBegan: nothing, checkEnded: nothing, fileEnded: nothing, step: (_, go) => go() };
const checks = ['plain', 'timed', 'timed too'].map((id) => ({ id, title: id, file: id.slice(0, 5), fullTitle: id }));
const infoOf = (id, profile) => ({ id, profile, kind: 'emulator', apiLevel: 35, evidence: 'device' });

/** The real pool and match, with workers whose every try `behave` decides: a status, a value, or `die`. */
async function runVersus(behave = nothing, { profiles = ['p', 'p'], isFarm = false, recover = async () => {} } = {}) {
  const infos = { a: infoOf('a', profiles[0]), b: infoOf('b', profiles[1]) };
  const names = ['a', 'b'];
  const sides = await prepareSides(parseSides(['host', 'host'], []), [], async () => {
    const name = names.shift();
    const known = isFarm ? { presumed: infoOf(name, 'unreached') } : { info: infos[name], presumed: infos[name] };
    return [{ name, device: name, group: 'g', ...known, recover, endSession: nothing }];
  });
  const log = [];
  const working = new Set();
  const worker = async (shift) => {
    const side = shift.station.device;
    await tick();
    shift.join(infos[side]);
    for (let order; (order = await shift.next());) {
      if (order.restart) log.push({ side, restart: true });
      for (const { id, turn } of order.checks ?? []) {
        log.push({ side, id, turn, isAlone: working.size === 0 });
        working.add(side);
        shift.begin(id);
        await tick();
        working.delete(side);
        const { status = 'passed', value = 10.5 } = behave({ side, id, turn, log }) ?? {};
        if (status === 'die') return;
        const samples = id === 'plain' ? [] : [{ name: id, unit: 'ms', better: 'lower', samples: [value] }];
        shift.result(id, { status, reason: status, evidence: 'device', durationMs: 1 }, samples);
        if (status === 'broken') break;
      }
    }
  };
  const recorder = new Recorder(newRunFolder());
  const pool = new Pool(sides, { checks, retries: 0, recorder, display });
  const match = new Match(sides, { checks, iterations: 3, recorder, display });
  const error = await Promise.all([pool.run(worker), match.play()]).then(nothing, ({ message }) => message);
  await pool.stop();
  match.record();
  recorder.finish(error);
  const { run } = recorder;
  const { comparison, verdict } = findingsOf(run, recorder.folder);
  return {
    log,
    run,
    comparison,
    verdict,
    verdictOn: (id) => comparison.metrics.find(({ name }) => name === id).verdict,
  };
}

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

describe('the schedule of turns, in simulated time', () => {
  async function schedule(costs, limitMs, pairsToDecide = {}) {
    let [now, pair] = [0, 0];
    const pairs = Object.fromEntries(Object.keys(costs).map((id) => [id, new Set()]));
    const stage = {
      now: () => now,
      isOver: () => false,
      restart: async () => ([now, pair] = [now + 4000, pair + 1]),
      exchange: async (id) => (now += costs[id]) && !!pairs[id].add(pair),
      undecided: () => new Set(Object.keys(costs).filter((id) => pairs[id].size < (pairsToDecide[id] ?? Infinity))),
    };
    const contests = Object.entries(costs).map(([id, exchangeMs]) => ({ id, exchangeMs }));
    await takeTurns(contests, stage, limitMs);
    return { now, ...Object.fromEntries(Object.entries(pairs).map(([id, { size }]) => [id, size])) };
  }

  it('ends within an exchange of the limit', async () => {
    for (const limitMs of [10_000, 20_000, 120_000]) {
      const { now, quick } = await schedule({ quick: 300, slower: 900 }, limitMs);
      assert.ok(quick > 0 && now <= limitMs + 900 && now > limitMs - 5000);
    }
  });

  it('leaves out a check that is too long to be decided in the time, and not when there is room', async () => {
    assert.equal((await schedule({ quick: 300, long: 30_000 }, 120_000)).long, 0);
    assert.ok((await schedule({ quick: 300, long: 30_000 }, 400_000)).long >= 6);
  });

  it('turns to a long check once the quick ones are decided', async () => {
    assert.ok((await schedule({ quick: 300, long: 20_000 }, 120_000, { quick: 3 })).long >= 3);
  });
});
