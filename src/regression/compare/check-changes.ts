import type { CheckChange } from '../comparison.js';
import type { HistoryEntry } from '../history/entry.js';
import type { CheckResult, ProfileRun } from '../history/profile-run.js';
import type { Status } from '../../record/run-record.js';
import type { Pairing } from './pairing.js';

/** Failing and then being fixed is two turns. A third makes a habit. */
const FLAKY_TURNS = 3;
/** A value that has been this many things, such as a time, is expected to be another. */
const RESTLESS_VALUES = 3;

export interface CheckChanges {
  changes: CheckChange[];
  compared: number;
  used: Set<HistoryEntry>;
}

export function isJudged(status: Status): boolean {
  return status === 'passed' || status === 'observed' || status === 'failed';
}

export function checkChanges(pairing: Pairing, mostBaseRuns: number): CheckChanges {
  const { current, place, fullBase } = pairing;
  const found: CheckChanges = { changes: [], compared: 0, used: new Set() };
  if (pairing.bases.length === 0) return found;
  for (const id of current.checkIds) {
    const now = current.check(id)!;
    const earlier = pairing.resultsOf(id, mostBaseRuns);
    // Its earlier results, if it has any, are of another kind of evidence.
    if (earlier.length === 0 && pairing.bases.some((base) => base.check(id))) continue;
    for (const { base } of earlier) found.used.add(base.run);
    const before = earlier.find(({ status }) => status !== 'broken' && status !== 'inconclusive') ?? earlier[0];
    if (before && isJudged(before.status) && isJudged(now.status)) found.compared++;
    const values = changedValues(id, current, earlier);
    const kind = kindOf(now, before, earlier) ?? (values.length > 0 ? 'value-changed' : undefined);
    const change = { from: before?.status ?? ('missing' as const), to: now.status };
    if (kind) found.changes.push({ id, ...place, kind, ...change, ...(values.length > 0 && { values }) });
  }
  for (const id of fullBase?.checkIds.filter((other) => !current.check(other)) ?? []) {
    found.changes.push({ id, ...place, kind: 'missing', from: fullBase!.check(id)!.status, to: 'missing' });
  }
  return found;
}

function kindOf(
  now: CheckResult,
  before: CheckResult | undefined,
  earlier: CheckResult[],
): CheckChange['kind'] | undefined {
  const from = before?.status;
  const failsOtherwise = now.mark === 'unlikeKnown' && before?.mark !== 'unlikeKnown';
  if (now.status === 'failed' && now.mark !== 'known' && (from !== 'failed' || failsOtherwise)) return 'newly-failing';
  if (!isJudged(now.status)) {
    if (from === undefined || !isJudged(from)) return undefined;
    return now.status === 'skipped' ? 'newly-skipped' : 'unjudged';
  }
  const failures = [now, ...earlier].filter(({ status }) => isJudged(status)).map(({ status }) => status === 'failed');
  const turns = failures.filter((failed, index) => index > 0 && failed !== failures[index - 1]).length;
  if (now.isFlaky || turns >= FLAKY_TURNS) return 'flaky';
  return from === 'failed' && now.status !== 'failed' ? 'fixed' : undefined;
}

function changedValues(id: string, current: ProfileRun, earlier: { base: ProfileRun }[]): CheckChange['values'] & {} {
  return [...current.observed(id)].flatMap(([name, to]) => {
    const seen = earlier.flatMap(({ base }) => base.observed(id).get(name) ?? []);
    const [from] = seen;
    const isNew = from !== undefined && !seen.includes(to) && new Set(seen).size < RESTLESS_VALUES;
    return isNew ? { name, from, to } : [];
  });
}
