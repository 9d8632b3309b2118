import { join, relative } from 'node:path';
import colours from 'picocolors';
import { ExitCode } from '../support/errors.js';
import { isFile } from '../support/files.js';
import { printable } from '../support/text.js';
import { describeBase, describeCheckChange, describeMetricChanges, describeTally, hasMoved } from './change-wording.js';
import type { Comparison } from '../regression/comparison.js';
import type { Findings } from '../regression/findings.js';
import type { RunRecord } from '../record/run-record.js';
import { knownSections, listed, onProfile, type Section, sectionsOf } from './sections.js';
import { DOUBTFUL_PASS, type Verdict } from '../regression/verdict.js';
import { describeOutcome } from './wording.js';

const MOST_COMPARED_LINES = 50;
const UNKNOWN_DRIFT = 'One run cannot show how much each metric drifts from run to run. More of them would.';

/** The few lines that end a run on the terminal. */
export function formatSummary(findings: Findings, isColoured: boolean): string {
  const { run, verdict, folder } = findings;
  const sections: Section[] = [...sectionsOf(findings), ['Report', [reportPath(folder)]]];
  return layOut(sections, verdict, describeOutcome(run), isColoured);
}

/** What `compare` prints. */
export function formatComparison(
  run: RunRecord,
  comparison: Comparison,
  verdict: Verdict,
  isColoured: boolean,
): string {
  const where = ({ profile, baseProfile }: { profile: string; baseProfile?: string }): string =>
    baseProfile === undefined ? onProfile(run, profile) : ` [${baseProfile} to ${profile}]`;
  const isDriftUnknown = comparison.metrics.some((change) => hasMoved(change) && change.baseRuns === 1);
  const { moved, unchanged, undecided } = describeMetricChanges(comparison.metrics, where);
  const sections: Section[] = [
    ['Checks', comparison.checks.map((change) => describeCheckChange(change, where(change)))],
    ['Metrics', moved],
    ['Steady', unchanged],
    ['Undecided', undecided],
    ...knownSections(run),
    ['Unlike', comparison.unlike],
    ['Base', [describeBase(comparison), ...(isDriftUnknown ? [UNKNOWN_DRIFT] : [])]],
  ];
  return layOut(listed(sections, MOST_COMPARED_LINES), verdict, describeTally(comparison), isColoured);
}

function layOut(sections: Section[], { exitCode, headline }: Verdict, detail: string, isColoured: boolean): string {
  const paint = colours.createColors(isColoured);
  const tint =
    exitCode !== ExitCode.passed
      ? paint.red
      : ['Inconclusive', DOUBTFUL_PASS].includes(headline)
        ? paint.yellow
        : paint.green;
  const body = sections.flatMap(([label, entries]) =>
    entries
      .flatMap((entry) => printable(entry).split('\n'))
      .map((line, index) => `${paint.dim((index === 0 ? label : '').padEnd(10))}${line}`.trimEnd()),
  );
  return ['', ...body, '', `${paint.bold(tint(headline))}: ${detail}`].join('\n');
}

/** The best report that a run's folder has, from the working folder if it lies under that. */
export function reportPath(folder: string): string {
  const pages = ['index.html', 'allure-report/index.html'].map((name) => join(folder, name));
  const path = pages.find(isFile) ?? join(folder, 'run.json');
  const fromHere = relative(process.cwd(), path);
  return fromHere.startsWith('..') ? path : fromHere;
}
