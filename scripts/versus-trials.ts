// Runs `versus` again and again with the given arguments, and counts how it ended.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { readRun } from '../src/record/read-run.js';
import type { Comparison } from '../src/regression/comparison.js';
import { describeMetricChange } from '../src/report/change-wording.js';
import { packageRoot } from '../src/support/package-root.js';

const [count, folder, ...args] = process.argv.slice(2);
if (!(Number(count) >= 1) || !folder) {
  console.error('Give the number of trials, a folder for their runs, and the arguments of versus.');
  process.exit(2);
}

const verdicts = new Map<string, number>();
for (let trial = 1; trial <= Number(count); trial++) {
  const out = join(folder, String(trial));
  const command = [join(packageRoot, 'bin/droidproof.js'), 'versus', ...args, '--out', out, '--json'];
  const { stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  if (!stdout) throw new Error(stderr);
  const { verdict, metrics } = JSON.parse(stdout) as Comparison;
  const { versus, durationMs = 0 } = readRun(out);
  const [turns, whole] = [versus?.sampledMs ?? 0, durationMs].map((ms) => Math.round(ms / 1000));
  console.log(`${trial}: ${verdict}, after ${turns} s of turns and ${whole} s in all`);
  for (const metric of metrics.filter((change) => change.verdict !== 'unchanged')) {
    console.log(`  ${describeMetricChange(metric, '')}`);
  }
  verdicts.set(verdict, (verdicts.get(verdict) ?? 0) + 1);
}
console.log([...verdicts].map(([verdict, times]) => `${times} ${verdict}`).join(', '));
