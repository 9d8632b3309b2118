// Makes the fixture's clips that are named on the command line, or all of them. The results are committed.
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sounds } from '../src/measure/media/clips.js';
import { packageRoot } from '../src/support/package-root.js';
import { loadRecipes } from './clips/cookbook.js';
import type { Studio } from './clips/recipe.js';
import { provideFfmpeg } from './ffmpeg.js';

const FIXTURE = join(packageRoot, 'android-fixture-app');
const REPEATABLE = ['-map_metadata', '-1', '-fflags', '+bitexact', '-flags', '+bitexact'];

/** FFmpeg writes to a draft, so that a recipe that fails leaves the clip as it was. */
function studioFor(file: string): Studio {
  return {
    async encode(args, input, build) {
      const ffmpeg = await provideFfmpeg(build);
      const drafts = mkdtempSync(join(tmpdir(), 'droidproof-clip-'));
      try {
        ffmpeg([...args, ...REPEATABLE, join(drafts, file)], input);
        return readFileSync(join(drafts, file));
      } finally {
        rmSync(drafts, { recursive: true });
      }
    },
  };
}

const recipes = await loadRecipes();
const named = process.argv.slice(2);
const unknown = named.filter((file) => !recipes.has(file));
if (unknown.length > 0) {
  console.error(`There is no recipe for ${unknown.join(', ')}. Name any of: ${[...recipes.keys()].join(', ')}.`);
  process.exit(2);
}
for (const [file, recipe] of recipes) {
  if (named.length > 0 && !named.includes(file)) continue;
  const path = join(FIXTURE, 'assets/clips', file);
  writeFileSync(path, await recipe(studioFor(file)));
  if (file === sounds.blip.file) copyFileSync(path, join(FIXTURE, 'res/raw', file));
  console.log(file);
}
