import { join } from 'node:path';
import { readRun } from '../dist/record/read-run.js';
import type { RunRecord } from '../dist/record/run-record.js';
import { Child, runProgram } from '../dist/support/child.js';
import { packageRoot } from '../dist/support/package-root.js';
import { temporaryFolder } from '../dist/toolchain/cache.js';

export const DROIDPROOF = join(packageRoot, 'bin/droidproof.js');
export const ONE_CHECK = ['--grep', '^MF-11$'];
const MEMORY_INTERVAL_MS = 500;

export interface TimedRun {
  run: RunRecord;
  /** From the command to the end of its first check, and to its exit. */
  firstResultMs: number;
  exitMs: number;
  /** Of all its processes together. */
  peakMiB: number;
}

/** Times `droidproof run`, which must pass. */
export async function timeRun(args: string[], { env = {}, watchesMemory = false } = {}): Promise<TimedRun> {
  const scratch = temporaryFolder('bench');
  const began = Date.now();
  const child = new Child(process.execPath, [DROIDPROOF, 'run', '--out', scratch.path, ...args], { env });
  const sizes: Promise<number>[] = [];
  const timer = setInterval(() => watchesMemory && sizes.push(residentMiB(child.process.pid ?? 0)), MEMORY_INTERVAL_MS);
  const { code } = await child.exited;
  const exitMs = Date.now() - began;
  clearInterval(timer);
  if (code !== 0) throw child.failure('The run did not pass, so it was not timed');
  const run = readRun(scratch.path);
  await scratch.remove();
  const ends = run.checks.flatMap(({ startedAt, durationMs }) => (startedAt ? Date.parse(startedAt) + durationMs : []));
  return { run, exitMs, firstResultMs: Math.min(...ends) - began, peakMiB: Math.max(...(await Promise.all(sizes))) };
}

/** So that no timed run pays for a download or a build. A host's first run lists its classes, and the second archives them. */
export async function warmUp(device: string): Promise<void> {
  for (let run = 0; run < 2; run++) await timeRun(['--device', device, ...ONE_CHECK]);
}

/** Pages that several processes share are counted for each, so this errs high. */
async function residentMiB(root: number): Promise<number> {
  const table = (await runProgram('ps', ['-A', '-o', 'pid=,ppid=,rss='])).trim().split('\n');
  const processes = table.map((line) => line.trim().split(/ +/).map(Number));
  const sizeOf = ([pid, , kibibytes = 0]: number[]): number =>
    processes.filter(([, parent]) => parent === pid).reduce((sum, child) => sum + sizeOf(child), kibibytes / 1024);
  return sizeOf(processes.find(([pid]) => pid === root) ?? []);
}
