import { ExitCode } from '../support/errors.js';
import type { Comparison } from './comparison.js';
import { countStatuses, type RunRecord } from '../record/run-record.js';

export const DOUBTFUL_PASS = 'Passed, with doubts';

export interface Verdict {
  exitCode: ExitCode;
  headline: string;
}

/** A failed check or a regression is a finding whatever else went wrong, so it comes first. */
export function verdictOf(run: RunRecord, comparison?: Comparison): Verdict {
  const counts = countStatuses(run.checks);
  if (counts.failed > 0) return { exitCode: ExitCode.failed, headline: 'Failed' };
  if (comparison?.verdict === 'regressed') return { exitCode: ExitCode.failed, headline: 'Regressed' };
  if (counts.broken > 0 || !run.complete) return { exitCode: ExitCode.infrastructure, headline: 'Incomplete' };
  if (run.strict && counts.inconclusive > 0) return { exitCode: ExitCode.failed, headline: 'Inconclusive' };
  if (counts.passed + counts.observed === 0)
    return { exitCode: ExitCode.infrastructure, headline: 'Nothing was measured' };
  const hasDoubts = counts.inconclusive > 0 || run.only !== undefined;
  return { exitCode: ExitCode.passed, headline: hasDoubts ? DOUBTFUL_PASS : 'Passed' };
}
