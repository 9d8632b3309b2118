import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { toEntry } from '../dist/regression/history/entry.js';
import { temporaryFolder } from '../dist/toolchain/cache.js';
import { timeRun } from './command.js';
import type { Figures, Results } from './results.js';

const [CHECKS, EARLIER_RUNS] = [500, 20];

/** Whole runs of quick checks, so that the harness is most of the time: as they are, and with ten times the work. */
export async function benchScale(device: string): Promise<Results> {
  const small = await measure(device, CHECKS, EARLIER_RUNS);
  const large = await measure(device, 10 * CHECKS, 10 * EARLIER_RUNS);
  const growth = { time: large.exitMs! / small.exitMs!, memory: large.peakMiB! / small.peakMiB! };
  return { scale: { details: { '500 checks, 20 earlier runs': small, 'ten times both': large, growth } } };
}

async function measure(device: string, checks: number, earlierRuns: number): Promise<Figures> {
  const scratch = temporaryFolder('bench');
  const args = ['--device', device, '--spec', fileURLToPath(import.meta.resolve('./many.spec.ts'))];
  const env = { BENCH_CHECKS: String(checks) };
  const { run } = await timeRun(args, { env });
  const entry = toEntry(run);
  const history = join(scratch.path, 'history');
  mkdirSync(history);
  for (let age = 1; age <= earlierRuns; age++) {
    const [id, startedAt] = [`earlier-${age}`, new Date(Date.parse(run.startedAt) - age * 60_000).toISOString()];
    writeFileSync(join(history, `${id}.json`), JSON.stringify({ ...entry, id, startedAt }));
  }
  const { exitMs, peakMiB } = await timeRun([...args, '--history', history], { env, watchesMemory: true });
  await scratch.remove();
  return { exitMs, peakMiB };
}
