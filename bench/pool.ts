import { ConfigParser } from '@wdio/config/node';
import { sum } from '../dist/measure/statistics.js';
import { builtInDurations, longestFirst, type TimedFile } from '../dist/run/durations.js';
import { listSpecFiles, planChecks } from '../dist/run/plan.js';
import { BUILT_IN_SPECS, findSpecFiles } from '../dist/run/spec-files.js';
import type { Figures, Results } from './results.js';
import { simulatePool } from './simulated-pool.js';

const DEVICES = 8;

/** The built-in specs on devices of which one in eight is half as fast. */
export async function benchPool(): Promise<Results> {
  const checks = planChecks(await listSpecFiles(findSpecFiles([BUILT_IN_SPECS], '.')));
  const position = (file: TimedFile): number => checks.findIndex((check) => check === file.checks[0]);
  const files = longestFirst(checks, builtInDurations()).sort((a, b) => position(a) - position(b));
  const tries: Figures[] = [];
  // Which device is the slow one matters to both sides, so each has its turn.
  for (let slow = 0; slow < DEVICES; slow++) tries.push(await contest(files, DEVICES, slow));
  const meanOf = (side: string): number => sum(tries.map((figures) => figures[side] ?? NaN)) / DEVICES;
  const overBest = tries.map(({ percentOverBest = NaN }) => percentOverBest);
  const details: Record<string, Figures> = {
    'percent over the best possible': { mean: meanOf('percentOverBest'), worst: Math.max(...overBest), goal: 10 },
  };
  for (const devices of [80, 1000]) {
    const began = performance.now();
    const figures = await contest(copiesOf(files, devices / DEVICES), devices, 0);
    details[`${devices} devices`] = { ...figures, simulationMs: performance.now() - began };
  }
  return { pool: { ours: meanOf('ours'), peer: meanOf('peer'), details } };
}

async function contest(files: TimedFile[], devices: number, slow: number): Promise<Figures> {
  const speeds = Array.from({ length: devices }, (_, index) => (index % DEVICES === slow ? 0.5 : 1));
  const times = files.map(({ durationMs }) => durationMs);
  // No schedule can beat work that divides perfectly, nor finish before its longest file.
  const best = Math.max(sum(times) / sum(speeds), ...times);
  const ours = await simulatePool(files, speeds);
  const peer = Math.max(...speeds.map((speed, index) => sum(wdioShard(times, index + 1, devices)) / speed));
  return { ours, peer, percentOverBest: 100 * (ours / best - 1) };
}

/** WebdriverIO's own code for --shard, which only slices the list. */
function wdioShard(times: number[], current: number, total: number): number[] {
  const parser = { _config: { shard: { current, total } } };
  return ConfigParser.prototype.shard.call(parser, times as unknown as string[]) as unknown as number[];
}

function copiesOf(files: TimedFile[], count: number): TimedFile[] {
  return Array.from({ length: count }, (_, copy) =>
    files.map(({ durationMs, checks }) => ({
      durationMs,
      checks: checks.map((check) => ({ ...check, id: `${check.id}/${copy}`, file: `${check.file}/${copy}` })),
    })),
  ).flat();
}
