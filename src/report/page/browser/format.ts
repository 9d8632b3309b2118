import type { MetricChange, RunStamp } from '../../../regression/comparison.js';
import type { Commit } from '../../../record/run-record.js';

const significant = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const day = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short' });
const moment = new Intl.DateTimeFormat('en-GB', {
  day: 'numeric',
  month: 'short',
  year: 'numeric',
  hour: '2-digit',
  minute: '2-digit',
  timeZoneName: 'short',
});

export function number(value: number): string {
  return (Math.abs(value) >= 1000 ? whole : significant).format(value || 0).replace('-', '−');
}

export function count(amount: number, one: string, several = `${one}s`): string {
  return `${whole.format(amount)} ${amount === 1 ? one : several}`;
}

export function duration(ms: number): string {
  if (ms < 1000) return `${number(ms)} ms`;
  const rounded = Math.round(ms / 1000);
  if (rounded < 90) return `${number(ms / 1000)} s`;
  return `${Math.floor(rounded / 60)} min${rounded % 60 > 0 ? ` ${rounded % 60} s` : ''}`;
}

/** A moment on a chart's axis, to the millisecond. */
export function seconds(ms: number): string {
  return `${Number((ms / 1000).toFixed(3))} s`;
}

export function date(text: string, detail: 'day' | 'moment' = 'moment'): string {
  const time = Date.parse(text);
  return Number.isNaN(time) ? text : (detail === 'day' ? day : moment).format(time);
}

export function commitName({ sha, dirty }: Commit): string {
  return `${sha.slice(0, 7)}${dirty ? ' with changes' : ''}`;
}

export function runName({ id, commit }: RunStamp): string {
  return commit ? `run ${id}, commit ${commitName(commit)}` : `run ${id}`;
}

/** As a share of the base or, where the base is zero, in the metric's unit. */
export function changeOf({ change, difference, unit }: MetricChange): { size: string; range: string } | undefined {
  const interval = change ?? difference;
  if (!interval) return undefined;
  const signed = (value: number): string => `${value > 0 ? '+' : ''}${number(value)}`;
  const sized = (value: number): string => (change ? `${signed(Math.round(value * 1000) / 10)}%` : signed(value));
  const suffix = change ? '' : ` ${unit}`;
  return {
    size: `${sized(interval.estimate)}${suffix}`,
    range: `${sized(interval.low)} to ${sized(interval.high)}${suffix}`,
  };
}

export function shortList(items: readonly (string | number)[], most: number): string {
  const rest = items.length - most;
  return rest > 0 ? `${items.slice(0, most).join(', ')} and ${whole.format(rest)} more` : items.join(', ');
}

/** Every word of the query is somewhere in the text. */
export function matches(query: string, text: string): boolean {
  const lower = text.toLowerCase();
  return query
    .toLowerCase()
    .split(/\s+/)
    .every((word) => lower.includes(word));
}
