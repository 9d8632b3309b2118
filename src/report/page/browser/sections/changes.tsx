import type { ComponentChildren, JSX } from 'preact';
import type { MetricChange } from '../../../../regression/comparison.js';
import { changeOf, count, number, shortList } from '../format.js';
import { useFirst } from '../parts/controls.js';
import { CheckName, Pill } from '../parts/marks.js';
import { Since } from '../parts/since.js';
import { Table } from '../parts/table.js';
import { type Report, type Some, useReport } from '../report.js';
import { checkLink, metricLink } from '../route.js';
import { type CheckNews, leadingNews, type News, NEWS_KINDS, type NewsKind } from './news.js';

const FIRST_SHOWN = 8;
/** These are against the check's last result, so they began now. */
const BEGUN_NOW: NewsKind[] = ['missing', 'newly-skipped', 'value-changed', 'fixed'];

type Cells = [what: ComponentChildren, where: string, since: JSX.Element, howSure: ComponentChildren];

/** What changed, where, since when and how surely. */
export function Changes({ news }: { news: News[] }): JSX.Element | null {
  const report = useReport();
  const [shown, more] = useFirst(leadingNews(news, FIRST_SHOWN), FIRST_SHOWN);
  if (shown.length === 0) return null;
  const rows = shown.map((item) => {
    const [look, words] = NEWS_KINDS[item.kind];
    const cells =
      'checks' in item ? checkCells(item.kind, item.checks, report) : metricCells(item.kind, item.metrics, report);
    return [<Pill look={look} words={words} />, ...cells];
  });
  return (
    <div class="changes">
      <Table headings={['Change', 'What', 'Where', 'Since', 'How sure']} rows={rows} />
      {more}
    </div>
  );
}

function checkCells(
  kind: NewsKind,
  changes: Some<CheckNews>,
  { resultsById, failingSince, trends, profiles }: Report,
): Cells {
  const [first] = changes;
  const { id, profile, from, to, values = [] } = first;
  const result = resultsById.get(id)?.find((check) => check.profile === profile);
  const name = <CheckName id={id} title={resultsById.get(id)?.[0].title} />;
  const tries = result ? [...(result.attempts ?? []), result] : [];
  const failures = tries.filter(({ status }) => status === 'failed').length;
  const began = BEGUN_NOW.includes(kind)
    ? (trends?.runs.length ?? 0) - 1
    : earliest(changes.map((change) => failingSince(change)?.run));
  return [
    <>
      {result ? <a href={checkLink(first)}>{name}</a> : name}
      {values.map((value) => (
        <small>
          {value.name}: {value.from} → {value.to}
        </small>
      ))}
    </>,
    where(changes, profiles),
    <Since run={began} />,
    <>
      {failures > 0 && tries.length > 1
        ? `failed ${failures} of ${tries.length} tries`
        : failures > 0
          ? 'failed its one try'
          : `now ${to}`}
      <small>{from} before</small>
    </>,
  ];
}

function metricCells(kind: NewsKind, changes: Some<MetricChange>, { trendOf, profiles }: Report): Cells {
  const [first] = changes;
  const { name, profile, unit, samples, baseRuns, reason } = first;
  const moves = changes.map((each) => trendOf(each)?.moved).filter((moved) => moved?.isWorse === (kind !== 'improved'));
  // The base runs of an earlier move have both levels, so the trend says more than the comparison does.
  const move = kind === 'still-worse' ? moves[0] : undefined;
  const [from, to] = move ? [move.from, move.to] : [first.base, first.current];
  const change = move ? undefined : changeOf(first);
  const basis = `${count(samples, 'sample')} against ${count(baseRuns, 'run')}${reason ? `, but ${reason}` : ''}`;
  return [
    <>
      <a href={metricLink(first)}>
        <b>{name}</b> {change?.size}
      </a>
      {from !== null && to !== null && (
        <small>
          {number(from)} → {number(to)} {unit}
          {changes.length > 1 && ` on ${profile}`}
        </small>
      )}
    </>,
    where(changes, profiles),
    <Since run={kind === 'unmeasured' ? undefined : earliest(moves.map((moved) => moved?.run))} />,
    move ? (
      'a step in its trend'
    ) : (
      <>
        {change?.range}
        <small>{basis}</small>
      </>
    ),
  ];
}

function where(changes: readonly (CheckNews | MetricChange)[], profiles: string[]): string {
  if (profiles.length > 2 && new Set(changes.map(({ profile }) => profile)).size === profiles.length)
    return `all ${profiles.length} profiles`;
  const names = changes.map(({ profile, baseProfile }) =>
    baseProfile ? `${profile} against ${baseProfile}` : profile,
  );
  return shortList([...new Set(names)], 2);
}

function earliest(runs: (number | undefined)[]): number | undefined {
  const known = runs.filter((run) => run !== undefined);
  return known.length > 0 ? Math.min(...known) : undefined;
}
