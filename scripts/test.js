// Runs the tests whose path contains one of the arguments, or all of them.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { sep } from 'node:path';
import { prepareCheckout } from './checkout.js';

await prepareCheckout();

// The runs that tests make are not the job's results.
delete process.env.GITHUB_STEP_SUMMARY;

const filters = process.argv.slice(2);
const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .map((name) => `test/${name.replaceAll(sep, '/')}`)
  .filter((file) => file.endsWith('.test.ts') && (filters.length === 0 || filters.some((part) => file.includes(part))));
if (files.length === 0) {
  console.error(`No test file's path contains ${filters.join(' or ')}.`);
  process.exit(2);
}

// These judge frames, so they must not compete for the processor.
const alone = files.filter((file) => /e2e.(busy-machine|faults|page)\./.test(file));
// The whole suite leaves a core free, which the unit tests use, one file at a time.
const paired = files.filter((file) => /e2e.whole-suite\.|^test.unit/.test(file));
// The others spend much of their time waiting.
const others = files.filter((file) => !alone.includes(file) && !paired.includes(file));
const statuses = [runTests(alone, 1), runTests(paired, 2), runTests(others, 3)];
process.exitCode = Math.max(...statuses);

/** @type {(group: string[], atOnce: number) => number} */
function runTests(group, atOnce) {
  if (group.length === 0) return 0;
  // A test that fails may leave a server running, which must not hold up the rest.
  const flags = ['--import=tsx', '--test', '--test-force-exit', `--test-concurrency=${atOnce}`, '--test-reporter=spec'];
  return spawnSync(process.execPath, [...flags, ...group], { stdio: 'inherit' }).status ?? 1;
}
