import {
  type ChangeVerdict,
  CHECK_CHANGE_KINDS,
  type Comparison,
  isNothingCompared,
  type RunStamp,
} from '../comparison.js';
import type { HistoryEntry } from '../history/entry.js';
import { inOrder } from '../history/store.js';
import { checkChanges } from './check-changes.js';
import { machineDifference } from './machine-difference.js';
import { metricChanges } from './metric-changes.js';
import { pairProfiles, type ProfilePair } from './pairing.js';
import type { SmallestChange } from './smallest-change.js';

const RECENT_RUNS = 10;
const METRIC_ORDER: ChangeVerdict[] = ['regressed', 'improved', 'inconclusive', 'unchanged'];

export interface CompareOptions {
  smallestChanges?: readonly SmallestChange[];
  pairs?: ProfilePair[];
  /** Only the recent runs count, and a metric needs the strict test. */
  isAgainstHistory?: boolean;
}

export function compareRuns(
  run: HistoryEntry,
  given: readonly HistoryEntry[],
  options: CompareOptions = {},
): Comparison {
  const { smallestChanges = [], pairs, isAgainstHistory = false } = options;
  const mostBaseRuns = isAgainstHistory ? RECENT_RUNS : Infinity;
  const bases = inOrder(given);
  const pairings = pairProfiles(run, bases, pairs);
  const checks = pairings.map((pairing) => checkChanges(pairing, mostBaseRuns));
  const metrics = metricChanges(pairings, { smallestChanges, mostBaseRuns, isAgainstHistory });
  return comparisonOf({
    base: bases.filter((base) => [metrics, ...checks].some(({ used }) => used.has(base))).map(stampOf),
    compared: { checks: checks.reduce((count, { compared }) => count + compared, 0), metrics: metrics.compared },
    checks: checks.flatMap(({ changes }) => changes),
    metrics: metrics.changes,
    unlike: [
      ...pairings.flatMap(({ unlike }) => unlike),
      ...metrics.unlike,
      ...(isAgainstHistory || pairs?.length ? [] : differencesOfRuns(run, bases)),
    ],
  });
}

/** Gives the changes their verdict, and puts the worst first. */
export function comparisonOf(found: Omit<Comparison, 'verdict'>): Comparison {
  const rank = <T>(order: readonly T[], a: T, b: T): number => order.indexOf(a) - order.indexOf(b);
  return {
    verdict: overallVerdict(found),
    ...found,
    checks: found.checks.toSorted((a, b) => rank(CHECK_CHANGE_KINDS, a.kind, b.kind)),
    metrics: found.metrics.toSorted((a, b) => rank(METRIC_ORDER, a.verdict, b.verdict)),
  };
}

export function stampOf({ id, startedAt, commit }: HistoryEntry): RunStamp {
  return { id, startedAt, ...(commit && { commit }) };
}

function overallVerdict({ checks, metrics, compared }: Omit<Comparison, 'verdict'>): ChangeVerdict {
  const has = (...wanted: string[]): boolean =>
    checks.some(({ kind }) => wanted.includes(kind)) || metrics.some(({ verdict }) => wanted.includes(verdict));
  if (has('newly-failing', 'regressed')) return 'regressed';
  // What was not looked at, or looks worse, forbids good news.
  const isSuspect = metrics.some(({ apparent, samples }) => apparent === 'regressed' || samples === 0);
  if (isNothingCompared({ compared }) || isSuspect || has('missing', 'newly-skipped', 'unjudged'))
    return 'inconclusive';
  if (has('fixed', 'improved')) return 'improved';
  return has('inconclusive') ? 'inconclusive' : 'unchanged';
}

function differencesOfRuns(run: HistoryEntry, bases: readonly HistoryEntry[]): string[] {
  const own = run.profiles.map(({ name }) => name);
  const others = new Set(
    bases.flatMap(({ profiles }) => profiles.flatMap(({ name }) => (own.includes(name) ? [] : name))),
  );
  const scopeOf = ({ selection, shard }: HistoryEntry): string =>
    [selection, shard && `--shard ${shard.index}/${shard.count}`].filter(Boolean).join(' ') || 'every check';
  const scopes = new Set(bases.map(scopeOf).filter((scope) => scope !== scopeOf(run)));
  const machine = machineDifference(run, bases);
  return [
    ...(machine ? [`Timings may differ because ${machine}.`] : []),
    ...(others.size > 0
      ? [`Only the base has ${[...others].join(', ')}. --pair BASE=PROFILE compares two profiles.`]
      : []),
    ...(scopes.size > 0 ? [`The run selected ${scopeOf(run)}, and the base ${[...scopes].join(' or ')}.`] : []),
  ];
}
