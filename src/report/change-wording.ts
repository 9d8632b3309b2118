import type { CheckChange, Comparison, MetricChange, RunStamp } from '../regression/comparison.js';
import { rounded } from './wording.js';

// Phrases for what a comparison found.

const KIND_WORDS: Record<CheckChange['kind'], string> = {
  'newly-failing': 'newly failing',
  missing: 'missing',
  'newly-skipped': 'newly skipped',
  unjudged: 'not judged',
  flaky: 'flaky',
  'value-changed': 'another value',
  fixed: 'fixed',
};

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function describeStamp({ id, commit }: RunStamp): string {
  return commit ? `${id} (commit ${commit.sha.slice(0, 9)}${commit.dirty ? ', with changes' : ''})` : id;
}

/** `where` names the profile, if that is needed. */
export function describeCheckChange({ id, kind, from, to, values = [] }: CheckChange, where: string): string {
  const same = kind === 'newly-failing' ? ['not its known failure'] : [];
  const statuses =
    from === to ? same : [from === 'missing' ? 'new' : `was ${from}${kind === 'unjudged' ? `, is ${to}` : ''}`];
  const details = [...statuses, ...values.map((value) => `${value.name}: ${value.to}, was ${value.from}`)];
  return `${KIND_WORDS[kind]}: ${id}${where}${details.length > 0 ? ` (${details.join('; ')})` : ''}`;
}

export function hasMoved({ verdict, apparent }: MetricChange): boolean {
  return verdict === 'regressed' || verdict === 'improved' || apparent !== undefined;
}

function describeMetricVerdict({ verdict, apparent }: MetricChange): string {
  return apparent ? `looks ${apparent === 'regressed' ? 'worse' : 'better'}` : verdict;
}

/** Such as `12 to 14 ms, +16% (+11% to +22%)`. */
export function describeMovement({ base, current, unit, change, difference }: MetricChange): string {
  if (current === null) return base === null ? 'not measured' : `was ${rounded(base)} ${unit}`;
  const values = `${base === null ? '' : `${rounded(base)} to `}${rounded(current)} ${unit}`;
  const interval = change ?? difference;
  if (!interval) return values;
  const signed = (value: number): string => {
    const shown = change ? Number((100 * value).toFixed(Math.abs(value) < 0.1 ? 1 : 0)) : rounded(value);
    return `${shown > 0 ? '+' : ''}${rounded(shown)}${change ? '%' : ''}`;
  };
  return `${values}, ${signed(interval.estimate)} (${signed(interval.low)} to ${signed(interval.high)})`;
}

/** Why a metric is inconclusive, and what would help. Empty for any other. */
function describeDoubt({ reason = '', samplesNeeded }: MetricChange): string {
  return samplesNeeded ? `${reason}; about ${samplesNeeded} in each run would do` : reason;
}

export function describeMetricChange(change: MetricChange, where: string): string {
  const doubt = describeDoubt(change);
  return `${describeMetricVerdict(change)}: ${change.name}${where} ${describeMovement(change)}${doubt && `; ${doubt}`}`;
}

/** Such as `1 newly failing of 504 checks; 2 regressed, 29 inconclusive of 31 metrics`. */
export function describeTally({ checks, metrics, compared }: Comparison): string {
  const tally = (words: string[]): string =>
    [...new Set(words)].map((word) => `${words.filter((other) => other === word).length} ${word}`).join(', ');
  return [
    `${counted(compared.checks, 'check')}: ${tally(checks.map(({ kind }) => KIND_WORDS[kind])) || 'no change'}`,
    ...(metrics.length > 0
      ? [`${counted(metrics.length, 'metric')}: ${tally(metrics.map(({ verdict }) => verdict))}`]
      : []),
  ].join('; ');
}

export function describeBase({ base }: Comparison): string {
  const latest = base.at(-1);
  if (!latest) return 'no earlier run is like this one';
  return base.length === 1 ? describeStamp(latest) : `${base.length} runs, up to ${describeStamp(latest)}`;
}
