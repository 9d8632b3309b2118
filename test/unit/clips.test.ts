import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { test } from 'node:test';
import { loadRecipes } from '../../scripts/clips/cookbook.js';
import { clipPath } from '../support/media-files.js';

const files = readdirSync(clipPath(''));

test('the clips are under 3 MB in all', () => {
  const bytes = files.reduce((sum, file) => sum + statSync(clipPath(file)).size, 0);
  assert.ok(bytes < 3_000_000, `${bytes} bytes`);
});

test('each clip has a recipe, and each recipe a clip', async () => {
  assert.deepEqual([...(await loadRecipes()).keys()].sort(), files.toSorted());
});

test('a name with no recipe is refused before anything is made', () => {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', 'tsx', 'scripts/make-clips.ts', 'tone.wav', 'tone.wax'],
    { encoding: 'utf8' },
  );
  assert.deepEqual({ status, stdout }, { status: 2, stdout: '' });
  assert.match(stderr, /no recipe for tone\.wax\. Name any of: .*tone\.wav/);
});
