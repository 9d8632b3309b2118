import type { CheckChange, Comparison, MetricChange } from '../../../../regression/comparison.js';
import type { Look } from '../parts/marks.js';
import { groupBy, type Report, type Some } from '../report.js';

const LEAST_FAILURES = 4;

/** In the order in which they matter: the look, the words, and whether it casts doubt on a run that passed. */
export const NEWS_KINDS = {
  'newly-failing': ['failed', 'newly failing', false],
  regressed: ['regressed', 'regressed', false],
  suspect: ['inconclusive', 'possibly worse', true],
  'still-failing': ['failed', 'still failing', false],
  'still-worse': ['inconclusive', 'still worse', true],
  missing: ['broken', 'missing', true],
  'newly-skipped': ['skipped', 'newly skipped', true],
  unjudged: ['inconclusive', 'not judged', true],
  unmeasured: ['inconclusive', 'not measured', true],
  flaky: ['flaky', 'flaky', false],
  'value-changed': ['observed', 'changed', false],
  fixed: ['passed', 'fixed', false],
  improved: ['improved', 'improved', false],
} satisfies Record<string, [Look, string, boolean]>;

export type NewsKind = keyof typeof NEWS_KINDS;
export type CheckNews = Omit<CheckChange, 'kind'>;

/** One thing to say of one check or metric, on every profile where it is so. */
export type News = { kind: NewsKind } & ({ checks: Some<CheckNews> } | { metrics: Some<MetricChange> });

/** The comparison's changes, and the bad news of earlier runs that still holds, for a reader who missed those. */
export function newsOf(report: Report): News[] {
  const { comparison, trends } = report;
  if (!comparison) return [];
  const stillFailing = (trends?.failures ?? [])
    .filter((failure) => failure.run < (trends?.runs.length ?? 0) - 1)
    .filter(({ id, profile }) => !report.resultsById.get(id)?.some((check) => check.profile === profile && check.known))
    .filter((failure) => !report.changesOf(failure).some(({ kind }) => kind === 'newly-failing'))
    .map(({ id, profile }) => ({ id, profile, kind: 'still-failing', from: 'failed', to: 'failed' }) as const);
  const checks = groupBy([...comparison.checks, ...stillFailing], ({ kind }): NewsKind => kind);
  const recentFrom = firstBaseRun(report, comparison);
  const metrics = groupBy(comparison.metrics, (change) => kindOf(change, report, recentFrom));
  return (Object.keys(NEWS_KINDS) as NewsKind[]).flatMap((kind) => [
    ...[...groupBy(checks.get(kind), ({ id }) => id).values()].map((group) => ({ kind, checks: group })),
    ...[...groupBy(metrics.get(kind), ({ name }) => name).values()].map((group) => ({ kind, metrics: group })),
  ]);
}

/** A wave of failures has a section of its own, and must not push every slower metric out of the rows that are shown first. */
export function leadingNews(news: News[], rows: number): News[] {
  const worse = news.filter(({ kind }) => kind === 'regressed');
  const failures = news.filter(({ kind }) => kind === 'newly-failing');
  return [...new Set([...failures.slice(0, Math.max(rows - worse.length, LEAST_FAILURES)), ...worse, ...news])];
}

/** A move stops being news once every base run has the new level. */
function kindOf(change: MetricChange, { trendOf }: Report, recentFrom: number): NewsKind | undefined {
  const { verdict, apparent, samples } = change;
  if (verdict === 'regressed' || verdict === 'improved') return verdict;
  if (apparent === 'regressed') return 'suspect';
  if (samples === 0) return 'unmeasured';
  const moved = trendOf(change)?.moved;
  return moved?.isWorse && moved.run > recentFrom ? 'still-worse' : undefined;
}

function firstBaseRun({ trends }: Report, { base }: Comparison): number {
  return base[0] ? (trends?.runs.findIndex(({ id }) => id === base[0]?.id) ?? Infinity) : Infinity;
}
