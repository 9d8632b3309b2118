import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { packageRoot } from '../../src/support/package-root.js';
import { folderWith } from '../support/folders.js';
import { droidproof, runSpecs } from '../support/processes.js';

it('a missing baseline fails its check, and approve takes it from the run', async () => {
  const cwd = folderWith();
  const { code, check, folder } = await runSpecs(['--spec', join(packageRoot, 'test/specs/baselines.spec.ts')], {
    cwd,
  });
  assert.equal(code, 1);
  assert.match(check('B-1').reason, /no baseline .* for the screen.*droidproof approve/);
  assert.equal((await droidproof(['approve', folder], { cwd })).code, 0);
  assert.ok(existsSync(join(cwd, 'baselines', check('B-1').profile, 'screen.png')));
});
