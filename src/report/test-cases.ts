import { describeMovement } from './change-wording.js';
import { describeKnown } from './known-wording.js';
import type { Comparison } from '../regression/comparison.js';
import { type CheckRecord, isKnownFailure, type RunRecord, type Status } from '../record/run-record.js';

export const REGRESSIONS = 'Regressions';
export const KNOWN_BUT_PASSING = 'Known failures that pass';

/** The checks, and a stand-in for whatever else fails the run, for readers that know only of tests. */
export function testCasesOf(run: RunRecord, comparison?: Comparison): CheckRecord[] {
  const common = { device: '', evidence: run.checks[0]?.evidence ?? 'device', durationMs: 0 } as const;
  const regressions = (comparison?.metrics ?? [])
    .filter(({ verdict }) => verdict === 'regressed')
    .map((change): CheckRecord => {
      const { name, profile } = change;
      const { evidence } = run.checks.find((check) => check.profile === profile && check.id === change.check) ?? common;
      const reason = `${name} regressed against ${change.baseProfile ?? 'history'}: ${describeMovement(change)}`;
      return { ...common, id: name, title: name, profile, suite: [REGRESSIONS], status: 'failed', evidence, reason };
    });
  const passing = run.checks
    .filter(({ wasKnown }) => run.strict && wasKnown)
    .map((check): CheckRecord => {
      const { profile, evidence } = check;
      const [id, reason] = [`${check.id} is known to fail, but passes`, describeKnown(check)];
      return { ...common, id, title: id, profile, suite: [KNOWN_BUT_PASSING], status: 'failed', evidence, reason };
    });
  const isEndUnexplained = !run.complete && !run.checks.some(({ status }) => status === 'broken');
  const reason = run.error ?? 'The run did not finish.';
  const end: CheckRecord = { ...common, id: 'run', title: 'run', profile: 'droidproof', status: 'broken', reason };
  return [...run.checks, ...regressions, ...passing, ...(isEndUnexplained ? [end] : [])];
}

/** Such readers have no word for a known failure. Skipped turns no CI red, and claims no pass. */
export function statusAsTest(check: CheckRecord): Status {
  return isKnownFailure(check) ? 'skipped' : check.status;
}

/** Its first line is all that some of them show. */
export function messageAsTest(check: CheckRecord): string | undefined {
  const { status, reason, known } = check;
  if (status !== 'failed') return reason;
  return (known ? [describeKnown(check), reason] : [reason, describeKnown(check)]).filter(Boolean).join('\n\n');
}
