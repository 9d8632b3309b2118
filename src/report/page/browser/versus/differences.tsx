import type { ComponentChildren, JSX } from 'preact';
import type { Versus } from '../../../../record/run-record.js';
import type { MetricChange } from '../../../../regression/comparison.js';
import { INTERVAL_RISK } from '../../../../regression/versus/risks.js';
import { changeOf, count, number } from '../format.js';
import { Command } from '../parts/command.js';
import { useFirst } from '../parts/controls.js';
import { CheckName, Pill } from '../parts/marks.js';
import { Table } from '../parts/table.js';
import { type Report, useReport } from '../report.js';
import { versusCommand } from '../rerun.js';
import { checkLink, metricLink } from '../route.js';
import { type CheckNews, leadingNews, type News, NEWS_KINDS, type NewsKind } from '../sections/news.js';
import { standingOf } from './sides.js';

const FIRST_SHOWN = 8;
/** Where the usual words tell of time. They are said of the candidate. */
const WORDS: Partial<Record<NewsKind, string>> = {
  'newly-failing': 'fails',
  'newly-skipped': 'skips',
  'value-changed': 'differs',
  fixed: 'passes',
};

/** In what the candidate differs from the base, and how surely. */
export function Differences({ news, versus }: { news: News[]; versus: Versus }): JSX.Element {
  const report = useReport();
  const [shown, more] = useFirst(leadingNews(news, FIRST_SHOWN), FIRST_SHOWN);
  const rows = shown.map((item) => {
    const [look, usual] = NEWS_KINDS[item.kind];
    if ('checks' in item)
      return [<Pill look={look} words={WORDS[item.kind] ?? usual} />, ...checkCells(item.checks[0], report)];
    const [change] = item.metrics;
    return [
      <Pill look={look} words={item.kind === 'unmeasured' ? usual : standingOf(change)} />,
      ...metricCells(change),
    ];
  });
  const command = versusCommand(report.run, versus);
  return (
    <>
      {rows.length > 0 && (
        <div class="changes">
          <Table headings={['Candidate', 'In what', 'How sure']} rows={rows} />
          {more}
        </div>
      )}
      {command && (
        <div class="foot">
          <Command text={command} />
        </div>
      )}
    </>
  );
}

function checkCells(
  { id, profile, baseProfile, from, to, values = [] }: CheckNews,
  report: Report,
): ComponentChildren[] {
  const results = report.resultsById.get(id);
  const result = results?.find((check) => check.profile === profile);
  const tries = result ? [...(result.attempts ?? []), result] : [];
  const failures = tries.filter(({ status }) => status === 'failed').length;
  return [
    <>
      <a href={checkLink({ id, profile: result ? profile : (baseProfile ?? profile) })}>
        <CheckName id={id} title={results?.[0].title} />
      </a>
      {values.map((value) => (
        <small>
          {value.name}: {value.to}, and {value.from} on the base
        </small>
      ))}
    </>,
    <>
      {failures > 0 ? `failed ${failures} of ${count(tries.length, 'try', 'tries')}` : to}
      <small>{from} on the base</small>
    </>,
  ];
}

function metricCells(change: MetricChange): ComponentChildren[] {
  const sized = changeOf(change);
  return [
    <>
      <a href={metricLink(change)}>
        <b>{change.name}</b> {sized?.size}
      </a>
      <small>{describeLevels(change)}</small>
    </>,
    <>
      {sized?.range}
      <small>{describeBasis(change)}</small>
    </>,
  ];
}

export function describeLevels({ base, current, unit }: MetricChange): string {
  const levels = [
    base !== null && `${number(base)} ${unit} on the base`,
    current !== null && `${number(current)} ${unit} on the candidate`,
  ];
  return levels.filter(Boolean).join(', ');
}

export function describeBasis({ pairs, reason, change, difference }: MetricChange): string {
  const source = pairs === undefined ? '' : `${count(pairs, 'pair')} of processes`;
  const basis = (change ?? difference) ? `${number(100 * (1 - INTERVAL_RISK))}% interval, from ${source}` : source;
  return [basis, reason].filter(Boolean).join('; ');
}
