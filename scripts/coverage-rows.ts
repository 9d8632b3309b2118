import type { CheckRecord } from '../src/record/run-record.js';
import { UNOBSERVABLE } from '../src/spec/requirements.js';
import { groupBy } from '../src/support/group-by.js';

/** Ends the title of a check that judges its subject on no device. */
export const ONLY_OBSERVED = '(only observed)';

/** What a behaviour's checks can do on the best device for them. Only a judged one counts as covered. */
export type Standing = 'judged' | 'observed' | 'never runs';

/** The checks of each behaviour: `MP-04/Idle` belongs to `MP-04`. */
export function checksByRow(checks: readonly CheckRecord[]): Map<string, CheckRecord[]> {
  const rows = groupBy(checks, ({ id }) => id.replace(/\/.*/, ''));
  return new Map([...rows].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true })));
}

/** By the titles and not the statuses, since the host device skips some checks that other devices only observe. */
export function standingOf(checks: readonly CheckRecord[]): Standing {
  const runnable = checks.filter(({ reason }) => !reason?.startsWith(UNOBSERVABLE));
  if (runnable.length === 0) return 'never runs';
  return runnable.every(({ title }) => title.endsWith(ONLY_OBSERVED)) ? 'observed' : 'judged';
}
