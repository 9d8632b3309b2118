import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { findingsOf } from '../../src/regression/findings.js';
import { formatSummary } from '../../src/report/summary.js';
import { setImmediate as turn } from 'node:timers/promises';
import { isFlaky } from '../../src/record/run-record.js';
import { verdictOf } from '../../src/regression/verdict.js';
import { longestFirst } from '../../src/run/durations.js';
import { Pool } from '../../src/run/pool/pool.js';
import { Recorder } from '../../src/run/recorder.js';
import { newRunFolder } from '../support/processes.js';
import { fc } from '../support/property.js';

const nothing = () => {};
const display = { warn: nothing, checkBegan: nothing, checkEnded: nothing, fileEnded: nothing };
const checks = ['a1', 'a2', 'a3', 'b1', 'b2', 'c1'].map((id) => ({ id, title: id, file: id[0], fullTitle: id }));
const infoOf = (name, profile = 'p') => ({ id: name, profile, kind: 'emulator', apiLevel: 35, evidence: 'device' });
const byPlaceIn = (order) => (a, b) => order.indexOf(a.checks[0]) - order.indexOf(b.checks[0]);
const lost = () => Promise.reject(new Error('It went offline.'));

function station(name, { profile = 'p', ...rest } = {}) {
  const info = infoOf(name, profile);
  return { name, group: profile, info, presumed: info, recover: async () => {}, endSession: async () => {}, ...rest };
}

/** `behave` gives each try's status, or `die` for a worker that ends without a word. */
async function runPool(
  stations,
  behave,
  { retries = 0, canJoin = (_) => true, order = checks, revise = nothing } = {},
) {
  const recorder = new Recorder(newRunFolder());
  const tries = [];
  const worker = async (shift) => {
    const { name, group } = shift.station;
    shift.sessionId = `session of ${name}`;
    await turn();
    if (!canJoin(name)) return shift.giveUp('No session.');
    shift.join(infoOf(name, group));
    for (let assignment; (assignment = await shift.next());) {
      for (const { id, attempt } of assignment.checks.toSorted((a, b) => a.id.localeCompare(b.id))) {
        shift.begin(id);
        await turn();
        const status = behave({ id, attempt, name }) ?? 'passed';
        tries.push(`${id}@${name}`);
        if (status === 'die') return;
        const samples = [{ name: id, unit: 'ms', better: 'lower', samples: [attempt] }];
        const reason = `${status} on try ${attempt}`;
        const outcome = { status, reason, evidence: 'device', durationMs: 1, startedAt: `try ${attempt}` };
        shift.result(id, outcome, samples);
        if (status === 'broken') break;
        const revised = revise({ id, attempt });
        if (revised) shift.revise(id, { ...outcome, status: revised }, samples);
      }
    }
    shift.sessionId = undefined;
  };
  await new Pool(stations, {
    checks,
    longestFirst: () => longestFirst(order, new Map()).sort(byPlaceIn(order)),
    retries,
    recorder,
    display,
  }).run(worker);
  recorder.finish();
  return { run: recorder.run, tries, check: (id, profile = 'p') => recorder.find(profile, id) };
}

describe('the pool', () => {
  it('shares files among the devices of a profile, longest first, and gives another profile all of them', async () => {
    const stations = [station('x'), station('y'), station('z', { profile: 'q' })];
    const { run, tries } = await runPool(stations, nothing, { order: checks.toReversed() });
    const on = (name) => tries.filter((one) => one.endsWith(name)).map((one) => one.slice(0, 2));
    assert.deepEqual([on('x'), on('y'), on('z')], [['c1', 'a1', 'a2', 'a3'], ['b1', 'b2'], checks.map(({ id }) => id)]);
    assert.deepEqual([run.checks.length, run.complete, run.notes], [12, true, undefined]);
  });

  it('moves the work of a lost device to the survivor, and keeps the first attempt but not its samples', async () => {
    const stations = [station('x', { recover: lost }), station('y')];
    const { run, check } = await runPool(stations, ({ id, name }) => (id === 'a2' && name === 'x' ? 'broken' : null));
    assert.equal(verdictOf(run).exitCode, 0);
    assert.deepEqual([check('a1').device, check('a2').device, check('a3').device], ['x', 'y', 'y']);
    assert.deepEqual(
      check('a2').attempts.map(({ device, status }) => [device, status]),
      [['x', 'broken']],
    );
    assert.equal(isFlaky(check('a2')), false);
    assert.deepEqual(run.metrics.find(({ name }) => name === 'a2').samples, [2]);
    assert.match(run.notes.at(-1), /x was taken out of the run. It went offline/);
  });

  it('lists what never ran as broken when every device is lost', async () => {
    const stations = [station('x', { recover: lost }), station('y', { recover: lost })];
    const { run, check } = await runPool(stations, ({ id }) => (id.endsWith('2') ? 'broken' : null));
    assert.deepEqual([verdictOf(run).exitCode, run.complete], [3, false]);
    assert.deepEqual(
      run.checks.map(({ status }) => status),
      ['passed', 'broken', 'broken', 'passed', 'broken', 'broken'],
    );
    assert.match(check('c1').reason, /No device was left to run it. It went offline/);
  });

  it('tries a check that always breaks three times, and goes on with the rest', async () => {
    const { run, check } = await runPool([station('x')], ({ id }) => (id === 'a2' ? 'die' : null));
    assert.deepEqual([check('a2').status, check('a2').attempts.length], ['broken', 2]);
    assert.match(check('a2').reason, /worker ended/);
    assert.equal(run.checks.filter(({ status }) => status === 'passed').length, 5);
  });

  it('takes out a device that answers but breaks everything, at no cost to any check', async () => {
    const { run } = await runPool([station('x'), station('y')], ({ name }) => (name === 'x' ? 'broken' : null));
    assert.ok(run.checks.every(({ status, device }) => status === 'passed' && device === 'y'));
  });

  it('retries a failure only when asked, and then calls a pass flaky', async () => {
    const behave = ({ id, attempt }) => (id === 'b1' && attempt === 1 ? 'failed' : null);
    const once = (await runPool([station('x')], behave)).check('b1');
    assert.deepEqual([once.status, once.attempts], ['failed', undefined]);
    assert.ok(isFlaky((await runPool([station('x')], behave, { retries: 1 })).check('b1')));
  });

  it('fails, and retries, a check whose pass is revised', async () => {
    const revise = ({ id, attempt }) => (id === 'a3' && attempt === 1 ? 'failed' : null);
    const once = (await runPool([station('x')], nothing, { revise })).check('a3');
    assert.deepEqual([once.status, once.attempts], ['failed', undefined]);
    assert.ok(isFlaky((await runPool([station('x')], nothing, { revise, retries: 1 })).check('a3')));
  });

  for (const later of ['broken', 'skipped', 'inconclusive']) {
    it(`does not let a retry that is ${later} hide a failure`, async () => {
      const behave = ({ id, attempt }) => (id !== 'b1' ? null : attempt === 1 ? 'failed' : later);
      const { check } = await runPool([station('x')], behave, { retries: 1 });
      assert.deepEqual([check('b1').status, check('b1').attempts[0].status], ['failed', later]);
    });
  }

  it('records the checks of a seat that never gets a session, and ends its sessions', async () => {
    const ended = [];
    const seat = station('s', { profile: 'far', info: undefined, endSession: async (id) => void ended.push(id) });
    const { run, check } = await runPool([station('x'), seat], nothing, { canJoin: (name) => name === 'x' });
    assert.deepEqual([run.checks.length, check('a1').status, check('a1', 'far').status], [12, 'passed', 'broken']);
    assert.match(check('a1', 'far').reason, /No session/);
    const summary = formatSummary(findingsOf(run, '.'), false);
    assert.equal(summary.match(/No session/g).length, 1);
    assert.match(summary, /Notes +s was taken out of the run\.\n/);
    assert.equal(ended.length, 3);
  });

  it('ends, with each check once and a bounded number of tries, whatever goes wrong', async () => {
    const statuses = fc.infiniteStream(fc.constantFrom('passed', 'passed', 'failed', 'broken', 'die', 'skipped'));
    const recoveries = fc.array(fc.boolean(), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(recoveries, statuses, fc.nat(2), async (recovers, stream, retries) => {
      const stations = recovers.map((does, index) => station(`s${index}`, does ? {} : { recover: lost }));
      const { run, tries } = await runPool(stations, () => stream.next().value, { retries });
      assert.deepEqual(
        run.checks.map(({ id }) => id),
        checks.map(({ id }) => id),
      );
      for (const { id, status, attempts = [] } of run.checks) {
        const count = tries.filter((one) => one.startsWith(id)).length;
        assert.ok(count <= 3 + retries);
        assert.ok(count === 0 ? status === 'broken' : count === attempts.length + 1);
      }
    });
    await fc.assert(property, { numRuns: 150 });
  });
});
