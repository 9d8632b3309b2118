import assert from 'node:assert/strict';
import { afterEach, beforeEach, describe, it } from 'node:test';
import { ALL_CALLS, NEW_PLAYER, predictAll, randomCalls } from '../../specs/support/player-model.js';
import { pick, randomFor, seedOfRun } from '../../specs/support/seeded.js';
import { sequencesAskedFor, trySequences } from '../../specs/support/sequences.js';
import { shrink } from '../../specs/support/shrink.js';
import { fc } from '../support/property.js';

const forget = () => ['DROIDPROOF_SEED', 'DROIDPROOF_SEQUENCES'].forEach((name) => delete process.env[name]);
beforeEach(forget);
afterEach(forget);

const always = () => true;
const holds = (steps, part) => steps.reduce((at, step) => at + Number(step === part[at]), 0) >= part.length;

describe('shrinking', () => {
  it('leaves no step that the failure can do without, alone or with others', async () => {
    const steps = [0, 1, 2, 3, 4, 5, 6];
    const property = fc.asyncProperty(fc.array(fc.subarray(steps), { maxLength: 5 }), async (bad) => {
      const fails = async (part) => [steps, ...bad].some((one) => String(one) === String(part));
      const { steps: found, isShortest } = await shrink(steps, fails, always);
      assert.ok(isShortest && (await fails(found)));
      // A gap may lead away from a shorter part, but never leaves one within what is found.
      assert.ok(!bad.some((one) => one.length < found.length && holds(found, one)));
    });
    await fc.assert(property);
  });

  it('gives what it has when the time runs out, and says so', async () => {
    let tries = 0;
    const fails = async (part) => ++tries > 0 && holds(part, [2, 9]);
    const steps = Array.from({ length: 20 }, (_, index) => index);
    const result = await shrink(steps, fails, () => tries < 3);
    assert.deepEqual([result, tries], [{ steps, isShortest: false }, 3]);
  });
});

describe('seeded sequences', () => {
  /** Fails at a c that comes after an a and then a b. */
  const planted = {
    id: 'X-1',
    sequences: 50,
    generate: (random) => Array.from({ length: 8 }, () => pick(random, [...'abcdefg'])),
    async attempt(calls) {
      const after = calls.findIndex((_, index) => holds(calls.slice(0, index + 1), [...'abc'])) + 1;
      return after ? { after, complaint: 'It broke.' } : undefined;
    },
  };
  const healthy = { ...planted, attempt: async () => undefined };

  it('report the shortest failing one, with settings that repeat it', async () => {
    process.env.DROIDPROOF_SEED = ' 77 ';
    const { hasFailed, report } = await trySequences(planted);
    assert.ok(hasFailed);
    assert.match(report, /^It broke\.\nThe shortest failing sequence: a, b, c\.\n/);
    const [, count] = /DROIDPROOF_SEED=77 and DROIDPROOF_SEQUENCES=(\d+) .* --grep X-1\.$/.exec(report);
    process.env.DROIDPROOF_SEQUENCES = count;
    assert.equal((await trySequences({ ...planted, sequences: 1 })).report, report);
    process.env.DROIDPROOF_SEED = '78';
    assert.notEqual((await trySequences(planted)).report.split('\n')[2], report.split('\n')[2]);
  });

  it('are fewer where calls are slow, unless a number was asked for', async () => {
    let ms = 0;
    const slow = { ...healthy, attempt: async () => void (ms += 15_000) };
    assert.match((await trySequences(healthy)).report, /^Seed 1: 50 sequences, with 400 calls/);
    assert.match((await trySequences(slow, () => ms)).report, /: 3 sequences/);
    process.env.DROIDPROOF_SEQUENCES = '70';
    assert.match((await trySequences(slow, () => ms)).report, /: 70 sequences/);
  });

  it('keep the failure when shrinking crashes, and name the calls and the seed of a crash', async () => {
    const crash = () => Promise.reject(new Error('Killed.'));
    const fragile = { ...planted, attempt: (calls, isShrinking) => (isShrinking ? crash() : planted.attempt(calls)) };
    assert.match((await trySequences(fragile)).report, /^It broke\.\nShrinking stopped early.*: (\w, )+c\./);
    await assert.rejects(trySequences({ ...planted, attempt: crash }), /Killed\.\n.*(\w, ){7}\w.*\n.*SEED=1 /s);
  });

  it('refuse a seed or a number that is none', () => {
    for (const text of ['x', '-1', '1.5', '1e3', '9'.repeat(20)]) {
      process.env.DROIDPROOF_SEED = text;
      assert.throws(seedOfRun, /DROIDPROOF_SEED is ".*"\. Set it to a whole number from 0/);
    }
    process.env.DROIDPROOF_SEQUENCES = '0';
    assert.throws(sequencesAskedFor, /from 1 to 100000, or unset it/);
  });
});

describe('the model of a player', () => {
  const cells = (...calls) => predictAll(calls)?.map(({ cell }) => cell);

  it('remembers what the checks of errors have found', () => {
    assert.deepEqual(cells('start()', 'start()', 'reset()', 'start()'), ['E', 'ok', 'ok', 'ok']);
    assert.deepEqual(cells('prepare()', 'setDataSource()', 'prepare()'), ['ISE', 'ok', 'IOE']);
    assert.equal(cells('setDataSource()', 'setLooping(true)', 'isLooping()').at(-1), 'true');
    assert.equal(cells('setLooping(true)', 'reset()', 'setDataSource()', 'isLooping()').at(-1), 'false');
    assert.equal(cells('play to the end'), undefined);
  });

  it('judges all that is generated, and the default sequences reach every state and make every call', () => {
    const steps = Array.from({ length: 6 }, (_, index) =>
      predictAll(randomCalls(randomFor(seedOfRun(), `MP-111 ${index + 1}`), 20)),
    ).flat();
    assert.deepEqual(new Set(steps.map(({ call }) => call)), new Set(ALL_CALLS));
    assert.equal(new Set([NEW_PLAYER, ...steps.map(({ then }) => then)].map(({ state }) => state)).size, 9);
  });
});
