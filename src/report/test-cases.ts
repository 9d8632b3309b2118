import { describeMovement } from './change-wording.js';
import type { Comparison } from '../regression/comparison.js';
import type { CheckRecord, RunRecord } from '../record/run-record.js';

export const REGRESSIONS = 'Regressions';

/** The checks, and a stand-in for whatever else fails the run, for readers that know only of tests. */
export function testCasesOf(run: RunRecord, comparison?: Comparison): CheckRecord[] {
  const common = { device: '', evidence: run.checks[0]?.evidence ?? 'device', durationMs: 0 } as const;
  const regressions = (comparison?.metrics ?? [])
    .filter(({ verdict }) => verdict === 'regressed')
    .map((change): CheckRecord => {
      const { name, profile } = change;
      const { evidence } = run.checks.find((check) => check.profile === profile && check.id === change.check) ?? common;
      const reason = `${name} regressed against history: ${describeMovement(change)}`;
      return { ...common, id: name, title: name, profile, suite: [REGRESSIONS], status: 'failed', evidence, reason };
    });
  const isEndUnexplained = !run.complete && !run.checks.some(({ status }) => status === 'broken');
  const reason = run.error ?? 'The run did not finish.';
  const end: CheckRecord = { ...common, id: 'run', title: 'run', profile: 'droidproof', status: 'broken', reason };
  return [...run.checks, ...regressions, ...(isEndUnexplained ? [end] : [])];
}
