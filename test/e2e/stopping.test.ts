import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, it } from 'node:test';
import { packageFolder } from '../../src/support/package-folder.js';
import { waitUntil } from '../../src/support/wait.js';
import { folderWith } from '../support/folders.js';
import { leftoversOf, newRunFolder, readRunFolder, start, startDroidproof } from '../support/processes.js';

const statuses = (folder) => readRunFolder(folder).run?.checks.map(({ status }) => status) ?? [];

function startEndless() {
  const folder = newRunFolder();
  const started = startDroidproof(['run', '--device', 'host', '--spec', 'test/specs/endless.spec.ts', '--out', folder]);
  const inSecondCheck = () =>
    waitUntil(900_000, 'the first check', () => {
      assert.equal(started.child.exitCode, null, started.output.stdout);
      return statuses(folder)[0] === 'passed';
    });
  return { ...started, folder, inSecondCheck };
}

describe('a run that is stopped', () => {
  it('by Ctrl-C while it starts ends with 130 and leaves nothing', async () => {
    const run = startEndless();
    await run.printed(/Starting Appium/);
    run.child.kill('SIGINT');
    assert.equal((await run.ended).code, 130);
    assert.deepEqual(run.descendants(), []);
    assert.equal(readRunFolder(run.folder).run.complete, false);
  });

  it('by Ctrl-C in a check keeps the results so far, and reports them', async () => {
    const run = startEndless();
    await run.inSecondCheck();
    if (process.platform === 'linux') assert.ok(run.descendants().length >= 6);
    run.child.kill('SIGINT');
    assert.equal((await run.ended).code, 130);
    assert.deepEqual(run.descendants(), []);
    assert.deepEqual(statuses(run.folder), ['passed', 'broken', 'broken']);
    assert.ok(existsSync(join(run.folder, 'allure-report/index.html')));
  });

  it('by Ctrl-C while it reports ends with 130, keeps the other reports, and leaves nothing', async () => {
    const folder = newRunFolder();
    const run = startDroidproof(['run', '--device', 'host', '--grep', '^MF-11$', '--out', folder]);
    await run.printed(/Writing the report/);
    run.child.kill('SIGINT');
    assert.equal((await run.ended).code, 130);
    assert.deepEqual(run.descendants(), []);
    assert.deepEqual(statuses(folder), ['passed']);
    assert.ok(existsSync(join(folder, 'index.html')));
  });

  it('by being killed outright keeps them too, and still leaves nothing', async () => {
    const run = startEndless();
    await run.inSecondCheck();
    run.child.kill('SIGKILL');
    await run.ended;
    assert.deepEqual(await leftoversOf(run), []);
    assert.deepEqual(statuses(run.folder), ['passed', 'broken', 'broken']);
  });
});

describe('wdio run', () => {
  it('works by itself, on the same path, and neither retries a known failure nor fails for it', async () => {
    const folder = newRunFolder();
    const wdio = join(packageFolder('@wdio/cli'), 'bin/wdio.js');
    const args = [
      'run',
      resolve('test/support/wdio.conf.ts'),
      ...['memory-file/creation', 'shared-memory/protection'].flatMap((name) => [
        '--spec',
        resolve(`specs/${name}.spec.ts`),
      ]),
      '--mochaOpts.grep',
      'MF-0[12]|SM-21 ',
    ];
    const failures = [{ check: 'SM-21', profile: 'host-*', failure: 'Expected the call to throw *, but it returned' }];
    const cwd = folderWith({ 'known-failures.json': JSON.stringify({ format: 1, failures }) });
    const env = { TEST_OUT: folder, TEST_OPTIONS: JSON.stringify({ faults: ['ignore-set-protect'], retries: 1 }) };
    const run = start(process.execPath, [wdio, ...args], { cwd, env });
    const { code, stdout } = await run.ended;
    assert.equal(code, 0, stdout);
    assert.deepEqual(statuses(folder), ['passed', 'passed', 'failed']);
    assert.equal(readRunFolder(folder).check('SM-21').attempts, undefined);
    assert.deepEqual(await leftoversOf(run), []);
  });
});
