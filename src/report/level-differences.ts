// What differs between the API levels of one run.

import { groupBy } from '../support/group-by.js';
import { type CheckRecord, hasRun, type RunRecord } from '../record/run-record.js';

type Result = Pick<CheckRecord, 'id' | 'title' | 'profile' | 'status' | 'reason' | 'observations' | 'expectedByLevel'>;

/** The profiles on which a check ended alike. */
export interface Variant<Check> {
  /** Such as `API 26 to 28`, or the profiles' names where two have one level. */
  where: string;
  /** Its result on the first of them. */
  check: Check;
  details: string[];
}

export interface LevelDifference<Check> {
  /**
   * `result`: it ran on several levels and ended differently, or observed another value. `expectation`: it ended alike, as
   * `byApi` gave it another value to expect. `reach`: it differs only in being skipped on some.
   */
  kind: 'result' | 'expectation' | 'reach';
  variants: Variant<Check>[];
}

/** Such as `26 to 28, 30`. */
export function describeLevels(levels: readonly number[]): string {
  const sorted = [...new Set(levels)].sort((a, b) => a - b);
  const starts = sorted.filter((level) => !sorted.includes(level - 1));
  const ends = sorted.filter((level) => !sorted.includes(level + 1));
  return starts.map((start, index) => (start === ends[index] ? start : `${start} to ${ends[index]}`)).join(', ');
}

/** Nothing for a run on one level. A device that was never reached has no level, and no say. */
export function levelDifferences<Check extends Result>(
  run: Pick<RunRecord, 'devices'> & { checks: Check[] },
): LevelDifference<Check>[] | undefined {
  const levels = new Map(run.devices.flatMap(({ profile, apiLevel }) => (apiLevel > 0 ? [[profile, apiLevel]] : [])));
  const levelCount = new Set(levels.values()).size;
  if (levelCount < 2) return undefined;
  const levelOf = ({ profile }: Check): number => levels.get(profile) ?? 0;
  const placeOf = (alike: Check[]): string =>
    levelCount === levels.size
      ? `API ${describeLevels(alike.map(levelOf))}`
      : alike.map(({ profile }) => profile).join(', ');
  const known = run.checks.filter(levelOf);
  return [...groupBy(known, ({ id }) => id).values()].flatMap((results) => {
    const kind = kindOf(results);
    if (!kind) return [];
    const inOrder = results.toSorted((a, b) => levelOf(a) - levelOf(b));
    const byEnding = groupBy(inOrder, (check) => JSON.stringify([check.status, detailsOf(check)]));
    const variants = [...byEnding.values()].map((alike) => ({
      where: placeOf(alike),
      check: alike[0],
      details: detailsOf(alike[0]),
    }));
    return { kind, variants };
  });
}

function kindOf(results: Result[]): LevelDifference<Result>['kind'] | undefined {
  const differ = (checks: Result[], valueOf: (check: Result) => unknown): boolean =>
    new Set(checks.map((check) => JSON.stringify(valueOf(check)))).size > 1;
  const tried = results.filter(({ status }) => status !== 'skipped');
  if (differ(tried, (check) => [check.status, observedBy(check)])) return 'result';
  if (differ(results.filter(hasRun), ({ expectedByLevel }) => expectedByLevel)) return 'expectation';
  return tried.length > 0 && tried.length < results.length ? 'reach' : undefined;
}

function observedBy({ observations = [] }: Result): string[] {
  return observations.map(({ name, actual }) => `${name}: ${actual}`);
}

function detailsOf(check: Result): string[] {
  const [why = ''] = check.reason?.split('\n') ?? [];
  const reason = why.replace(/; the device has \d+/, '');
  const expected = hasRun(check) ? (check.expectedByLevel ?? []) : [];
  return [...(reason ? [reason] : []), ...observedBy(check), ...expected.map((value) => `expects ${value}`)];
}
