import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';
import { readLevels, withRun } from '../../scripts/coverage-levels.js';
import { runSpecs } from '../support/processes.js';

const LEVELS = [26, 28, 30, 35];
/** Something of each part whose host differs by level, and nothing that a busy machine could upset. */
const SAMPLE = /^(MF-(01|04|11|22|35)|SM-(01|09|21|33)|BP-(0[1-9]|1[01])|TV-(18|26|37)|MP-(04\/\w+|34|65)|JK-11)$/;

describe('a sample of the specs on older API levels, in one run', () => {
  let result;
  const on = (level, id) => result.run.checks.find((check) => check.id === id && check.profile === `host-api${level}`);
  const across = (id, valueOf) => LEVELS.map((level) => valueOf(on(level, id)));

  before(async () => {
    const devices = LEVELS.flatMap((level) => ['--device', `host-api${level}`]);
    result = await runSpecs([...devices, '--grep', SAMPLE.source]);
  });

  it('passes on each, and leaves no process', () => {
    assert.deepEqual([result.code, result.leftovers], [0, []], result.stdout + result.stderr);
    assert.deepEqual(result.run.devices.map(({ apiLevel }) => apiLevel).sort(), LEVELS);
  });

  it("runs each level's own code", () => {
    assert.deepEqual(
      across('BP-05', ({ status }) => status),
      ['passed', 'skipped', 'skipped', 'skipped'],
    );
    assert.deepEqual(
      across('MF-11', ({ status, expectedByLevel }) => `${status} ${expectedByLevel}`),
      ['IndexOutOfBounds', ...Array(3).fill('BufferUnderflow')].map((name) => `passed ${name}Exception`),
    );
    assert.match(result.stdout, /Levels +\d+ checks? ended differently by level/);
  });

  it("calls the old MemoryFile's natives and the completed frame reports modelled", () => {
    assert.deepEqual(
      across('MF-01', ({ evidence }) => evidence),
      ['modelled', 'aosp', 'aosp', 'aosp'],
    );
    assert.deepEqual(new Set(across('JK-11', ({ evidence }) => evidence)), new Set(['modelled']));
  });

  it('agrees with docs/coverage.md', { skip: process.platform !== 'linux' }, () => {
    assert.deepEqual(withRun(readLevels(), result.run), readLevels());
  });
});
