import { resolve } from 'node:path';
import { endRun, type HistoryOptions } from '../report/end-run.js';
import { copyPart } from '../record/merge-files.js';
import { mergeRecords } from '../record/merge-records.js';
import { readRun } from '../record/read-run.js';
import { KnownFailures } from '../regression/known/known-failures.js';
import { claimFolder } from '../run/recorder.js';
import type { ExitCode } from '../support/errors.js';
import { plainProgress } from '../support/progress.js';
import { printEnding } from './ending.js';
import { Interrupts } from './interrupts.js';
import { reportOptions } from './report.js';

export interface MergeFlags extends HistoryOptions {
  out: string;
  json?: boolean;
}

/** Exits as the run would have, had it been made in one piece. */
export async function merge(folders: string[], flags: MergeFlags): Promise<ExitCode> {
  const known = KnownFailures.read(plainProgress);
  const parts = folders.map((folder) => ({ folder, run: readRun(folder) }));
  // Parts that clash are refused before anything is written.
  mergeRecords(parts);
  const out = resolve(flags.out);
  claimFolder(out);
  const merged = mergeRecords(parts.map((part, index) => copyPart(part, index + 1, out)));
  const interrupts = new Interrupts();
  const findings = await endRun(merged, out, { ...flags, known, ...reportOptions(interrupts) });
  return printEnding(findings, { json: flags.json, interrupts });
}
