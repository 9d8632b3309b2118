import { countStatuses, type RunRecord, type Versus } from '../../record/run-record.js';
import { ExitCode } from '../../support/errors.js';
import { checkChanges } from '../compare/check-changes.js';
import { comparisonOf, stampOf } from '../compare/compare-runs.js';
import { pairProfiles } from '../compare/pairing.js';
import type { Comparison } from '../comparison.js';
import { toEntry } from '../history/entry.js';
import { type Verdict, verdictOnComparison } from '../verdict.js';
import { pairedChanges } from './paired-changes.js';

/** The candidate of a `versus` run against its base. */
export function compareSides(run: RunRecord, versus: Versus): Comparison {
  const entry = toEntry(run);
  const [pairing] = pairProfiles(entry, [entry], [{ base: versus.base, current: versus.candidate }]);
  const checks = pairing && checkChanges(pairing, 1);
  const metrics = pairedChanges(run.metrics, versus);
  const comparison = comparisonOf({
    base: [stampOf(entry)],
    compared: { checks: checks?.compared ?? 0, metrics: metrics.filter(({ pairs }) => pairs !== undefined).length },
    checks: checks?.changes ?? [],
    metrics,
    unlike: [],
  });
  // A check that fails on the candidate only now and then is no proof of a difference, and forbids saying that there is none.
  const isDoubtful = comparison.verdict !== 'regressed' && comparison.checks.some(({ kind }) => kind === 'flaky');
  return isDoubtful ? { ...comparison, verdict: 'inconclusive' } : comparison;
}

/** As `compare`'s, but two sides that both measured nothing are not thereby alike. */
export function verdictOnSides(comparison: Comparison, run: RunRecord, strict = run.strict): Verdict {
  const verdict = verdictOnComparison(comparison, run, strict);
  const { passed, observed } = countStatuses(run.checks);
  const hasNoTurns =
    comparison.compared.metrics === 0 && comparison.metrics.some(({ samples, baseRuns }) => samples * baseRuns > 0);
  const isEmpty = hasNoTurns || passed + observed + comparison.compared.metrics === 0;
  if (!isEmpty || comparison.verdict === 'regressed' || verdict.exitCode === ExitCode.infrastructure) return verdict;
  return { exitCode: ExitCode.infrastructure, headline: 'Nothing was measured' };
}
