import { join, resolve } from 'node:path';
import { writeAllureReport } from '../report/allure.js';
import { toJunit } from '../report/junit.js';
import { readRun } from '../report/read-run.js';
import { formatSummary } from '../report/summary.js';
import { verdictOf } from '../report/verdict.js';
import { usesColour } from '../run/display.js';
import { ExitCode } from '../support/errors.js';
import { writeAtomically } from '../support/files.js';
import { abortable } from '../support/wait.js';
import { findJdk, jdkTool } from '../toolchain/jdk.js';
import { Interrupts } from './interrupts.js';

/** Succeeds when the reports are written, whatever they say. */
export async function report(given: string): Promise<ExitCode> {
  const folder = resolve(given);
  const run = readRun(folder);
  writeAtomically(join(folder, 'junit.xml'), toJunit(run));
  await abortable(writeAllureReport(run, folder, jdkTool(findJdk(), 'java')), new Interrupts().next());
  console.log(formatSummary(run, verdictOf(run), folder, usesColour(process.stdout)));
  return ExitCode.passed;
}
