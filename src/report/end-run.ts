import { join } from 'node:path';
import { ExitCode, messageOf } from '../support/errors.js';
import { writeAtomically } from '../support/files.js';
import { printable } from '../support/text.js';
import { currentCommit, currentMachine } from '../regression/circumstances.js';
import { type SmallestChange, whyUnused } from '../regression/compare/smallest-change.js';
import { type Findings, findingsOf } from '../regression/findings.js';
import { toEntry } from '../regression/history/entry.js';
import { runsBefore, type Snapshot, writeSnapshot } from '../regression/history/snapshot.js';
import { addToHistory, DEFAULT_KEPT_RUNS, historyFolder, readHistory } from '../regression/history/store.js';
import { type KnownFailures, withKnownFailures } from '../regression/known/known-failures.js';
import { FORMAT, type RunRecord } from '../record/run-record.js';
import { type ReportOptions, writeReports } from './write-reports.js';

const MOST_NAMED = 10;

/** The flags of every command that ends a run. */
export interface HistoryOptions {
  /** A folder, or false for none. */
  history?: string | false;
  keepRuns?: number;
  smallestChange?: SmallestChange[];
}

export interface EndOptions extends HistoryOptions, ReportOptions, Pick<RunRecord, 'selection' | 'strict'> {
  /** As the user gave it, if they did. */
  out?: string;
  /** Without them, checks keep the marks that they have. */
  known?: KnownFailures;
}

/** For a run whose devices have stopped: marks its known failures, compares it with history, adds it there, and writes its reports. */
export async function endRun(finished: RunRecord, folder: string, options: EndOptions): Promise<Findings> {
  const { selection = finished.selection, strict = finished.strict } = options;
  // A merged run brings these from where its parts ran.
  const circumstances = finished.parts ? {} : { machine: await currentMachine(), commit: await currentCommit() };
  const { devices, checks, metrics, ...head } = withKnownFailures({ ...finished, selection }, options.known);
  const run = { ...head, selection, strict: strict || undefined, ...circumstances, devices, checks, metrics };
  writeAtomically(join(folder, 'run.json'), `${JSON.stringify(run, null, 2)}\n`);

  const findings = findingsOf(run, folder, consultHistory(run, folder, options));
  const hasReports = await writeReports(findings, options);
  if (hasReports || findings.verdict.exitCode !== ExitCode.passed) return findings;
  return { ...findings, verdict: { exitCode: ExitCode.infrastructure, headline: 'A report is missing' } };
}

function consultHistory(run: RunRecord, folder: string, options: EndOptions): Snapshot | undefined {
  const { keepRuns = DEFAULT_KEPT_RUNS, smallestChange: smallestChanges = [], progress } = options;
  const place = historyFolder(options);
  if (place === undefined || run.checks.length === 0) return undefined;
  const warn = (text: string): void => progress.warn(printable(text));
  const { runs, problems } = readHistory(place);
  for (const problem of problems.slice(0, MOST_NAMED)) warn(`Skipped in history: ${problem}`);
  if (problems.length > MOST_NAMED) warn(`Skipped in history: ${problems.length - MOST_NAMED} more files.`);
  const unused = whyUnused(smallestChanges, run.metrics);
  if (unused) warn(unused);

  const entry = toEntry(run);
  try {
    if (canBeBase(run)) addToHistory(place, entry, runs, keepRuns);
  } catch (error) {
    warn(`The run could not be added to history: ${messageOf(error)}. Give --history a folder that can be written.`);
  }
  const snapshot: Snapshot = { format: FORMAT, smallestChanges, runs: runsBefore(entry, runs) };
  if (snapshot.runs.length === 0) return undefined;
  writeSnapshot(folder, snapshot);
  return snapshot;
}

/** A shard reaches history through `merge`. */
function canBeBase({ complete, only, shard, devices }: RunRecord): boolean {
  return complete && !only && (shard?.count ?? 1) === 1 && !devices.some(({ faults = [] }) => faults.length > 0);
}
