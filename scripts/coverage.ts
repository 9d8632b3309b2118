// Rewrites docs/coverage.md and specs/durations.json from a new run on the newest host device, or from the whole runs whose
// folders are given. What is stored of the levels that they lack is kept.

import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readRun } from '../src/record/read-run.js';
import type { RunRecord } from '../src/record/run-record.js';
import { BUILT_IN_DURATIONS, durationsOf, LEAST_DURATION_MS } from '../src/run/durations.js';
import { packageRoot } from '../src/support/package-root.js';
import { hostName, NEWEST_HOST_LEVEL } from '../src/toolchain/host-levels.js';
import { readLevels, withRun, writeLevels } from './coverage-levels.js';
import { COVERAGE_PAGE, coveragePage } from './coverage-page.js';

const NEWEST = hostName(NEWEST_HOST_LEVEL);

const given = process.argv.slice(2);
const runs = (given.length > 0 ? given : [runOnNewest()]).map(readWholeRun);
const checks = runs.map((run) => run.checks.filter(({ profile }) => profile === NEWEST)).findLast((own) => own[0]);
if (!checks) throw new Error(`None of these runs is on ${NEWEST}, which the page's other columns come from. Add one.`);
const allLevels = runs.reduce(withRun, readLevels());
const levels = new Map(checks.map(({ id }) => [id, allLevels.get(id) ?? []]));
writeLevels(levels);
writeFileSync(COVERAGE_PAGE, await coveragePage(checks, levels));
const rounded = [...durationsOf({ checks })].map(([id, ms]) => [id, Number(ms.toPrecision(2))] as const);
writeFileSync(
  BUILT_IN_DURATIONS,
  `${JSON.stringify(Object.fromEntries(rounded.filter(([, ms]) => ms > LEAST_DURATION_MS)), null, 2)}\n`,
);

function runOnNewest(): string {
  const folder = join(packageRoot, 'reports', `coverage-${Date.now()}`);
  const run = [join(packageRoot, 'bin/droidproof.js'), 'run', '--device', NEWEST, '--out', folder];
  spawnSync(process.execPath, run, { stdio: 'inherit' });
  return folder;
}

function readWholeRun(folder: string): RunRecord {
  const run = readRun(folder);
  const refuse = (why: string): never => {
    throw new Error(`The run in ${folder} ${why}, so the page is left as it is.`);
  };
  if (!run.complete || run.checks.some(({ status }) => status === 'failed' || status === 'broken')) {
    refuse('did not pass');
  }
  if (run.selection ?? run.shard ?? run.only) refuse('has only some of the checks');
  if (run.devices.some(({ kind }) => kind !== 'host')) refuse('is not on host devices alone');
  return run;
}
