import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { patternFor } from '../../src/run/selfcheck.js';
import { waitUntil } from '../../src/support/wait.js';
import { folderWith } from '../support/folders.js';
import { newRunFolder, readRunFolder, runSpecs, startDroidproof } from '../support/processes.js';

/** It ends by itself when its parent is gone, and in any case after five minutes. */
const BUSY_LOOP = `for (const end = Date.now() + 300_000; Date.now() < end; process.kill(${process.pid}, 0))
  for (let count = 0; count < 1e8; count++);`;

/** Each has a session of its own, as Linux shares the processor between sessions first. */
function startBusyLoops() {
  return Array.from({ length: 3 * Math.min(availableParallelism(), 8) }, () =>
    spawn(process.execPath, ['-e', BUSY_LOOP], { detached: true, stdio: 'ignore' }),
  );
}

describe('a busy machine', { skip: process.platform === 'win32' }, () => {
  it('excuses only what the control lost, and a lost report makes a healthy check inconclusive', async () => {
    const { run, stderr } = await runSpecs(['--spec', 'test/specs/timing-control.spec.ts']);
    assert.equal(run?.checks.length, 9, stderr);
    assert.deepEqual(
      run.checks.map(({ id, status }) => `${id} ${status}`),
      run.checks.map(({ id, title }) => `${id} ${title.split(':')[0]}`),
    );
  });

  it('does not excuse a frozen video or a blocked main thread, even when reports are lost', async (test) => {
    const [signals, folder] = [folderWith(), newRunFolder()];
    const guards = ['JK-07', 'MP-36/vp9', 'TV-32', 'C-9'];
    const started = startDroidproof(
      [
        ...['run', '--device', 'host', '--out', folder, '--iterations', '1'],
        ...['--spec', 'test/specs/under-load.spec.ts', '--grep', patternFor(['L-1', ...guards]).source],
        ...['--fault', 'freeze-video', '--fault', 'block-main-thread'],
      ],
      { env: { LOAD_SIGNALS: signals } },
    );
    await waitUntil(900_000, 'the first check', () => {
      assert.equal(started.child.exitCode, null, started.output.stderr);
      return existsSync(join(signals, 'wanted'));
    });
    const loops = startBusyLoops();
    const endLoops = () => loops.forEach((loop) => loop.kill('SIGKILL'));
    test.after(endLoops);
    writeFileSync(join(signals, 'started'), '');
    await started.printed(/under-load\.spec\.ts/);
    assert.ok(loops.every(({ exitCode }) => exitCode === null));
    endLoops();

    assert.equal((await started.ended).code, 1);
    const { check } = readRunFolder(folder);
    assert.deepEqual(
      ['L-1', ...guards].map((id) => check(id).status),
      ['passed', ...guards.map(() => 'failed')],
    );
    for (const id of ['MP-36/vp9', 'TV-32']) assert.match(check(id).reason, /dropped in a row: .* no load excuses it/);
    // The load also slows the calibration's frames, which moves the limit of 29 a little.
    for (const id of ['JK-07', 'C-9'])
      assert.match(check(id).reason, /skipped.*: \d+, but should be at most (29|3\d)\b/i);
  });
});
