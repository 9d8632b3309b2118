import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../support/files.js';
import { writeAllureResults } from './results.js';
import type { Findings } from '../../regression/findings.js';

/** Runs Allure's command line. */
export type RunAllure = (args: string[]) => Promise<void>;

/** Builds allure-report/index.html as one file, which is the only form that opens from disk. */
export async function writeAllureReport(findings: Findings, runAllure: RunAllure): Promise<void> {
  const runFolder = findings.folder;
  const scratch = scratchFolder(runFolder, '.allure');
  const [results, report] = [join(scratch.path, 'results'), join(scratch.path, 'report')];
  try {
    mkdirSync(results);
    writeAllureResults(findings, results);
    await runAllure(['generate', results, '--single-file', '--output', report, '--name', 'droidproof']);
    mkdirSync(join(runFolder, 'allure-report'), { recursive: true });
    copyFileSync(join(report, 'index.html'), join(runFolder, 'allure-report/index.html'));
  } finally {
    await scratch.remove();
  }
}
