import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { DeviceInfo } from '../../devices/device-info.js';
import type { Focus } from '../../record/run-record.js';
import type { PlannedCheck } from '../../run/plan.js';
import type { Outcome, Samples } from '../../run/protocol.js';
import { distinct } from '../../support/distinct.js';
import { filesUnder } from '../../support/files.js';

// Workers leave their results in a folder, from which WebdriverIO's launcher makes the run.

/** Workers inherit the launcher's environment. */
export const FOLDER_VARIABLE = 'DROIDPROOF_RESULTS';
const EXTENSIONS = { results: '.jsonl', focus: '.only' };

export interface Result {
  /** Names the try. A later result with the same key takes its place. */
  key: string;
  /** Tells apart tests with one title, and one test under several capabilities. Its tries share it. */
  copy: string;
  device: DeviceInfo;
  check: PlannedCheck;
  outcome: Outcome;
  samples: Samples;
}

export function addResult(folder: string, result: Result): void {
  addLine(folder, EXTENSIONS.results, result);
}

export function addFocus(folder: string, focus: Focus): void {
  addLine(folder, EXTENSIONS.focus, focus);
}

/** In the order of their start. */
export function readResults(folder: string): Result[] {
  const startOf = ({ outcome }: Result): number => Date.parse(outcome.startedAt ?? '');
  const latest = new Map(readLines<Result>(folder, EXTENSIONS.results).map((result) => [result.key, result]));
  return [...latest.values()].sort((a, b) => startOf(a) - startOf(b));
}

export function readFocus(folder: string): Focus[] {
  return distinct(readLines<Focus>(folder, EXTENSIONS.focus), ({ file }) => file);
}

function addLine(folder: string, extension: string, value: object): void {
  appendFileSync(join(folder, `${process.pid}${extension}`), `${JSON.stringify(value)}\n`);
}

/** A line with no end is that of a worker that was killed. */
function readLines<T>(folder: string, extension: string): T[] {
  return filesUnder(folder, extension)
    .flatMap((file) => readFileSync(file, 'utf8').split('\n').slice(0, -1))
    .map((line) => JSON.parse(line) as T);
}
