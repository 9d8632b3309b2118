import type { Versus } from '../../../../record/run-record.js';
import type { Comparison } from '../../../../regression/comparison.js';
import { count, duration, number } from '../format.js';
import type { Look } from '../parts/marks.js';
import { groupBy, type Report } from '../report.js';
import { isSpeed, standingOf, wordFor } from './sides.js';

/** What a `versus` run says first. Its look follows the exit code, but a pass that left something open is not green. */
export function answerOf(report: Report, versus: Versus): { look: Look; headline: string; summary: string } {
  const { verdict, comparison } = report;
  const summary = summaryOf(report, versus);
  if (!comparison || verdict.outcome === 'broken')
    return { look: verdict.outcome, headline: verdict.headline, summary };
  const isOpen = verdict.outcome === 'passed' && comparison.verdict === 'inconclusive';
  return { look: isOpen ? 'inconclusive' : verdict.outcome, headline: headlineOf(comparison), summary };
}

function headlineOf({ verdict, checks, metrics }: Comparison): string {
  const wordsFor = (direction: 'regressed' | 'improved'): string | undefined => {
    const moved = metrics.filter((metric) => metric.verdict === direction);
    const hasCheck = checks.some(({ kind }) => kind === (direction === 'regressed' ? 'newly-failing' : 'fixed'));
    return hasCheck || moved.length > 0 ? wordFor(direction, !hasCheck && moved.every(isSpeed)) : undefined;
  };
  const [worse, better] = [wordsFor('regressed'), wordsFor('improved')];
  if (worse && better) return `The candidate is ${worse} in some ways, and ${better} in others`;
  if (worse ?? better) return `The candidate is ${worse ?? better}${verdict === 'inconclusive' ? ', with doubts' : ''}`;
  if (verdict === 'unchanged') {
    const widest = Math.max(...metrics.map(({ smallestChange }) => smallestChange));
    return metrics.length > 0 ? `No difference of over ${number(100 * widest)}%` : 'No difference in any check';
  }
  const isMostlySettled =
    checks.length === 0 &&
    !metrics.some(({ apparent }) => apparent) &&
    2 * metrics.filter((metric) => metric.verdict === 'unchanged').length >= metrics.length;
  return isMostlySettled ? 'No difference found, with doubts' : 'Undecided';
}

function summaryOf({ comparison, resultsById }: Report, { base, candidate, timeLimitMs, sampledMs }: Versus): string {
  const { metrics = [], checks = [] } = comparison ?? {};
  const standings = [...groupBy(metrics, standingOf)].map(([words, some]) => `${number(some.length)} ${words}`);
  const differing = new Set(checks.map(({ id }) => id)).size;
  const failing = [...resultsById.values()].filter(
    (results) => results.length > 1 && results.every(({ status }) => status === 'failed'),
  ).length;
  const ofChecks = [
    differing > 0 ? count(differing, 'differs', 'differ') : 'none differs',
    ...(failing > 0 ? [`${count(failing, 'fails', 'fail')} on both sides`] : []),
  ];
  const turns =
    sampledMs && metrics.length > 0 ? ` The turns took ${duration(sampledMs)}, of ${duration(timeLimitMs)}.` : '';
  return `${candidate} against ${base}. Metrics: ${standings.join(', ') || 'none'}. Checks: ${ofChecks.join(', ')}.${turns}`;
}
