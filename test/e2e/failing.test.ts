import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { folderWith } from '../support/folders.js';
import { droidproof, runSpecs } from '../support/processes.js';
import { assertTitledStatuses } from '../support/titled-statuses.js';

describe('a run with checks that do not pass', () => {
  it('gives each its own status and reason, and its reports can be rebuilt', async () => {
    const { code, run, check, folder, leftovers } = await runSpecs(['--spec', 'test/specs/outcomes.spec.ts']);
    assert.equal(code, 1);
    assert.equal(run.checks.length, 17);
    assertTitledStatuses(run.checks);
    assert.match(check('X-3').reason, /to throw IOException, but it threw java.lang.IllegalArgumentException/);
    assert.match(check('X-4').reason, /No form of new android.os.MemoryFile/);
    assert.match(check('X-11').reason, /killed by SIGSEGV/);
    assert.match(check('X-12').reason, /killed by java.lang.NullPointerException/);
    assert.match(readFileSync(join(folder, check('X-12').attachments[0].path), 'utf8'), /FATAL EXCEPTION: main/);
    assert.match(check('X-16').reason, /the hook’s reason/);
    assert.match(check('X-17').reason, /Needs a decoder for video\/dolby-vision: MediaCodecList has none/);
    assert.deepEqual(leftovers, []);

    for (const report of ['junit.xml', 'allure-report']) rmSync(join(folder, report), { recursive: true });
    assert.equal((await droidproof(['report', folder])).code, 0);
    assert.ok(existsSync(join(folder, 'junit.xml')) && existsSync(join(folder, 'allure-report/index.html')));
  });

  it('catches faults in the device, with the pictures attached', async () => {
    const faults = ['swap-red-blue', 'ignore-set-protect'].flatMap((fault) => ['--fault', fault]);
    const cwd = folderWith({ 'known-failures.json': readFileSync('test/format-1/known-failures.json') });
    const { code, run, check } = await runSpecs([...faults, '--grep', 'TV-18|TV-49 |SM-21|SM-24/regain|SM-09'], {
      cwd,
    });
    assert.equal(code, 1);
    assert.deepEqual(
      run.checks
        .filter(({ status }) => status === 'failed')
        .map(({ id }) => id)
        .sort(),
      ['SM-21', 'SM-24/regain', 'TV-18', 'TV-49'],
    );
    assert.equal(check('TV-18').attachments[0].type, 'application/vnd.allure.image.diff');
    assert.deepEqual(
      run.checks.filter(({ known }) => known).map(({ id }) => id),
      ['TV-18'],
    );
    assert.match(check('SM-21').statement, /toThrowJava/);
  });
});

describe('bad arguments', () => {
  const cases = [
    [2, ['--grep', '('], /Invalid regular expression/],
    [2, ['--iterations', '0'], /from 1 to 1000/],
    [2, ['--shard', '3/2'], /as in 2\/4/],
    [2, ['--device', 'host:0'], /copies/],
    [2, ['--fault', 'none'], /There are: drop-video-frames/],
    [2, ['--spec', 'absent/*.ts'], /No spec file matches/],
    [2, ['--devcie', 'host'], /Did you mean --device/],
    [3, ['--grep', 'matches nothing'], /Nothing was measured/],
  ];
  for (const [exitCode, args, message] of cases) {
    it(`${args.join(' ')} gives exit ${exitCode} and a remedy, and writes nothing`, async () => {
      const { code, stderr, stdout, folder } = await runSpecs(['--json', ...args]);
      assert.deepEqual([code, stdout, existsSync(folder)], [exitCode, '', false]);
      assert.match(stderr, message);
    });
  }
});
