import { join } from 'node:path';
import { messageOf } from '../support/errors.js';
import { writeAtomically } from '../support/files.js';
import type { Progress } from '../support/progress.js';
import { printable } from '../support/text.js';
import { abortable } from '../support/wait.js';
import { type RunAllure, writeAllureReport } from './allure/write-allure.js';
import type { Findings } from '../regression/findings.js';
import { toJunit } from './junit.js';
import { writeMarkdown } from './markdown.js';
import { writePage } from './page/write-page.js';

export interface ReportOptions {
  progress: Progress;
  /** Without this, Allure is left out. */
  runAllure?: RunAllure;
  /** Gives up on Allure. */
  hurry: AbortSignal;
}

/** Writes every report of a run's folder, and says whether it could. One that fails does not stop the others. */
export async function writeReports(
  findings: Findings,
  { progress, runAllure, hurry }: ReportOptions,
): Promise<boolean> {
  const { run, folder, comparison } = findings;
  const allure = runAllure && run.checks.length > 0 && (() => writeAllureReport(findings, runAllure));
  const writers: Record<string, () => unknown> = {
    'junit.xml': () => writeAtomically(join(folder, 'junit.xml'), toJunit(run, comparison)),
    'summary.md': () => writeMarkdown(findings, progress),
    'index.html': () => writePage(findings),
    'The Allure report': () => allure && abortable(progress.step('Writing the report', allure), hurry),
  };
  let isWhole = true;
  for (const [name, write] of Object.entries(writers)) {
    try {
      await write();
    } catch (error) {
      isWhole = false;
      const remedy = `The results are kept. To try again: droidproof report "${folder}"`;
      if (!hurry.aborted) progress.warn(printable(`${name} could not be written. ${messageOf(error)}\n${remedy}`));
    }
  }
  return isWhole;
}
