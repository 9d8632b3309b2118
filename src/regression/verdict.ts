import { ExitCode } from '../support/errors.js';
import { type Comparison, isNothingCompared } from './comparison.js';
import { countStatuses, failsRun, type RunRecord } from '../record/run-record.js';

export const DOUBTFUL_PASS = 'Passed, with doubts';
const KNOWN_PASSES: Verdict = { exitCode: ExitCode.failed, headline: 'A known failure passes' };

export interface Verdict {
  exitCode: ExitCode;
  headline: string;
}

/** A failed check or a regression is a finding whatever else went wrong, so it comes first. */
export function verdictOf(run: RunRecord, comparison?: Comparison): Verdict {
  const counts = countStatuses(run.checks);
  if (run.checks.some(failsRun)) return { exitCode: ExitCode.failed, headline: 'Failed' };
  if (comparison?.verdict === 'regressed') return { exitCode: ExitCode.failed, headline: 'Regressed' };
  if (counts.broken > 0 || !run.complete) return { exitCode: ExitCode.infrastructure, headline: 'Incomplete' };
  if (run.strict && run.checks.some(({ wasKnown }) => wasKnown)) return KNOWN_PASSES;
  if (run.strict && counts.inconclusive > 0) return { exitCode: ExitCode.failed, headline: 'Inconclusive' };
  if (counts.passed + counts.observed === 0)
    return { exitCode: ExitCode.infrastructure, headline: 'Nothing was measured' };
  const hasDoubts = counts.inconclusive > 0 || run.only !== undefined;
  return { exitCode: ExitCode.passed, headline: hasDoubts ? DOUBTFUL_PASS : 'Passed' };
}

/** For `compare` and `versus`, which ask what differs: a check that fails on both sides does not. */
export function verdictOnComparison(comparison: Comparison, run: RunRecord, strict = false): Verdict {
  const { verdict } = comparison;
  if (verdict === 'regressed') return { exitCode: ExitCode.failed, headline: 'Regressed' };
  if (isNothingCompared(comparison))
    return { exitCode: ExitCode.infrastructure, headline: 'Nothing could be compared' };
  if (!run.complete || run.checks.some(({ status }) => status === 'broken')) {
    return { exitCode: ExitCode.infrastructure, headline: 'Incomplete' };
  }
  if (strict && run.checks.some(({ wasKnown }) => wasKnown)) return KNOWN_PASSES;
  const isUnsure = [
    verdict,
    ...comparison.metrics.map((metric) => metric.verdict),
    ...run.checks.map(({ status }) => status),
  ].includes('inconclusive');
  if (strict && isUnsure) return { exitCode: ExitCode.failed, headline: 'Inconclusive' };
  const headlines = { improved: 'Improved', unchanged: 'Unchanged', inconclusive: 'Inconclusive' };
  return { exitCode: ExitCode.passed, headline: headlines[verdict] };
}
