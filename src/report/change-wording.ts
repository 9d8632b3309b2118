import type { ChangeVerdict, CheckChange, Comparison, MetricChange, RunStamp } from '../regression/comparison.js';
import { distinct } from '../support/distinct.js';
import { rounded } from './wording.js';

// Phrases for what a comparison found.

/** So many metrics can each have a line, though they have not moved. */
export const FEW_METRICS = 10;
const MOST_NAMED = 4;
const MOST_REASONS = 2;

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

/** A line for each metric that moved or was lost, and one for all the undecided. Of many, the unchanged have none. */
export function describeMetricChanges(
  changes: readonly MetricChange[],
  where: (change: MetricChange) => string,
): Record<'moved' | 'unchanged' | 'undecided', string[]> {
  const inFull = (some: MetricChange[]): string[] => some.map((change) => describeMetricChange(change, where(change)));
  const moved = changes.filter((change) => hasMoved(change) || change.samples === 0);
  const others = (wanted: ChangeVerdict): MetricChange[] =>
    changes.filter((change) => change.verdict === wanted && !moved.includes(change));
  const [unchanged, undecided] = [others('unchanged'), others('inconclusive')];
  const reasons = distinct(undecided.flatMap(({ reason }) => reason ?? []));
  const why =
    reasons.slice(0, MOST_REASONS).join(', or ') + (reasons.length > MOST_REASONS ? ', or another reason' : '');
  return {
    moved: inFull(moved),
    unchanged: changes.length <= FEW_METRICS ? inFull(unchanged) : [],
    undecided: undecided.length < 2 ? inFull(undecided) : [`${inBrief(undecided)}: ${why}`],
  };
}

/** Such as `6 metrics (a, b, c, d and others)`. */
function inBrief(changes: readonly MetricChange[]): string {
  const names = distinct(changes.map(({ name }) => name));
  const named = names.slice(0, MOST_NAMED).join(', ') + (names.length > MOST_NAMED ? ' and others' : '');
  return `${counted(changes.length, 'metric')} (${named})`;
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
