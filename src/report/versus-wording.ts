import type { Versus } from '../record/run-record.js';
import type { Comparison } from '../regression/comparison.js';
import { groupBy } from '../support/group-by.js';
import { describeMetricChange, describeTally, hasMoved } from './change-wording.js';

/** What moved comes first. The others share a line for each verdict, or reason. */
export function describeContests({ metrics }: Comparison): string[] {
  const groups = groupBy(
    metrics.filter((change) => !hasMoved(change)),
    ({ reason, smallestChange }) =>
      reason ? `inconclusive, as ${reason}` : `unchanged, to within ${Number((100 * smallestChange).toPrecision(3))}%`,
  );
  return [
    ...metrics.filter(hasMoved).map((change) => describeMetricChange(change, '')),
    ...[...groups].map(([label, own]) => `${label}: ${own.map(({ name }) => name).join(', ')}`),
  ];
}

export function describeVersus({ base, candidate, sampledMs, timeLimitMs }: Versus, comparison: Comparison): string[] {
  const isOpen = comparison.metrics.some(({ verdict, pairs }) => verdict === 'inconclusive' && pairs !== undefined);
  const remedy = isOpen ? '; a longer --time-limit, or a narrower --grep, would decide more' : '';
  return [
    `${candidate} against ${base}`,
    describeTally(comparison),
    ...(sampledMs === undefined
      ? []
      : [`the turns took ${Math.round(sampledMs / 1000)} s of ${timeLimitMs / 1000}${remedy}`]),
  ];
}
