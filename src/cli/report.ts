import { resolve } from 'node:path';
import { findingsOf } from '../regression/findings.js';
import { readSnapshot } from '../regression/history/snapshot.js';
import { readRun } from '../record/read-run.js';
import { formatSummary } from '../report/summary.js';
import { type ReportOptions, writeReports } from '../report/write-reports.js';
import { usesColour } from '../run/display.js';
import { ExitCode } from '../support/errors.js';
import { plainProgress } from '../support/progress.js';
import { runAllure } from '../toolchain/allure-program.js';
import { Interrupts } from './interrupts.js';

/** Succeeds when the reports are written, whatever they say. */
export async function report(given: string): Promise<ExitCode> {
  const folder = resolve(given);
  const findings = findingsOf(readRun(folder), folder, readSnapshot(folder));
  const interrupts = new Interrupts();
  const hasReports = await writeReports(findings, reportOptions(interrupts));
  if (interrupts.happened) return ExitCode.interrupted;
  console.log(formatSummary(findings, usesColour(process.stdout)));
  return hasReports ? ExitCode.passed : ExitCode.infrastructure;
}

export function reportOptions(interrupts: Interrupts): ReportOptions {
  return { progress: plainProgress, runAllure, hurry: interrupts.next() };
}
