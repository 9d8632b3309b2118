import type { JSX } from 'preact';
import type { ChangeVerdict, MetricChange } from '../../../../regression/comparison.js';
import { hasRun } from '../../../../record/run-record.js';
import type { PageCheck } from '../../page-data.js';
import { type Mark, markOf, useReport } from '../report.js';

/** `unsettled` is a quiet `inconclusive`, for the many metrics that show no sign of change. */
export type Look = Mark | ChangeVerdict | 'unsettled';

/** Each look has a shape of its own, as well as a colour. */
export function Icon({ look, label }: { look: Look; label?: string }): JSX.Element {
  return <span class={`icon ${look}`} role={label ? 'img' : undefined} aria-label={label} />;
}

export function Pill({ look, words = look }: { look: Look; words?: string }): JSX.Element {
  return (
    <span class={`pill ${look}`}>
      <Icon look={look} />
      {words}
    </span>
  );
}

export function CheckPill({ check }: { check: PageCheck }): JSX.Element {
  const mark = markOf(check);
  return <Pill look={mark} words={mark === 'known' ? 'known failure' : mark} />;
}

export function MetricPill({ change: { verdict, apparent } }: { change: MetricChange }): JSX.Element {
  if (apparent) return <Pill look={verdict} words={`possibly ${apparent === 'regressed' ? 'worse' : 'better'}`} />;
  return <Pill look={verdict === 'inconclusive' ? 'unsettled' : verdict} words={verdict} />;
}

export function Profile({ name }: { name: string }): JSX.Element {
  return (
    <span class="profile">
      {name} {useReport().isHost(name) && <span class="tag">host evidence</span>}
    </span>
  );
}

export function EvidenceTag({ check: { evidence, status } }: { check: PageCheck }): JSX.Element | null {
  if (evidence === 'device' || !hasRun({ status })) return null;
  return <span class="tag">host: {evidence}</span>;
}

export function CheckName({ id, title }: { id: string; title?: string }): JSX.Element {
  return (
    <span class="name">
      <b>{id}</b> {title !== undefined && !id.endsWith(title) && title}
    </span>
  );
}
