import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { test } from 'node:test';
import { loadRecipes } from '../../scripts/clips/cookbook.js';
import { beepClip, clips, formatClips, shapedClips, streamVariants } from '../../src/index.js';
import { clipPath } from '../support/media-files.js';

const files = readdirSync(clipPath(''));

test('the clips are under 3 MB in all', () => {
  const bytes = files.reduce((sum, file) => sum + statSync(clipPath(file)).size, 0);
  assert.ok(bytes < 3_000_000, `${bytes} bytes`);
});

test('no video is smaller than hardware decoders take', () => {
  const videos = [clips, formatClips, shapedClips, streamVariants, { beepClip }].flatMap(Object.values);
  assert.deepEqual(
    videos.filter(({ width, height }) => Math.min(width, height) < 128),
    [],
  );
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

test('turned and anamorphic clips have the headers that Android’s extractor reads as such', () => {
  const matrices = { 0: [1, 0, 0, 1], 90: [0, 1, -1, 0], 180: [-1, 0, 0, -1], 270: [0, -1, 1, 0] };
  for (const { file, width, height, degrees, pixelShape } of Object.values(shapedClips)) {
    const bytes = readFileSync(clipPath(file));
    const fields = (box, ...offsets) => offsets.map((at) => bytes.readInt32BE(bytes.indexOf(box) + 4 + at));
    assert.deepEqual(
      fields('tkhd', 40, 44, 52, 56, 76, 80).map((fixed) => fixed / 2 ** 16),
      [...matrices[degrees], (width * pixelShape[0]) / pixelShape[1], height],
      file,
    );
    assert.deepEqual(fields('pasp', 0, 4), pixelShape, file);
  }
});
