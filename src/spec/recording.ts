import { inspect } from 'node:util';
import { FixtureCrash, JavaException } from '../bridge/java-exception.js';
import { encodePng } from '../measure/pictures/picture-files.js';
import type { Picture } from '../measure/pictures/picture.js';
import type { MetricRecord } from '../record/run-record.js';
import { currentCheck } from './check.js';

export type Metric = Pick<MetricRecord, 'name' | 'unit' | 'better' | 'usualDrift' | 'step'>;

/**
 * Records a value beside what was expected, without judging it. For behaviour that has been worked out from source, but
 * not confirmed. A check that observes anything, and fails nothing, has the status `observed`.
 */
export function observe(name: string, actual: unknown, expected: unknown): void {
  currentCheck().observations.push({ name, actual: inWords(actual), expected: inWords(expected) });
}

export function inWords(value: unknown): string {
  return typeof value === 'string' ? value : inspect(value, { breakLength: Infinity });
}

/** How a Java call ended, in words: `returned 4`, `threw IOException` or `killed by SIGSEGV`. */
export async function outcomeOf(call: Promise<unknown>): Promise<string> {
  try {
    const value = await call;
    return typeof value === 'object' ? 'returned' : `returned ${inspect(value)}`;
  } catch (error) {
    if (error instanceof JavaException) return `threw ${error.simpleName}`;
    if (error instanceof FixtureCrash) return `killed by ${error.how}`;
    throw error;
  }
}

/** Adds one sample, for one iteration, to a metric. */
export function sample(metric: Metric, value: number): void {
  if (!Number.isFinite(value)) throw new Error(`${metric.name} was not measured: its value is ${value}.`);
  const { samples } = currentCheck();
  const known = samples.find(({ name }) => name === metric.name);
  if (known) known.samples.push(value);
  else samples.push({ ...metric, samples: [value] });
}

/** How many samples of each metric the run has asked for. */
export function iterations(): number {
  return currentCheck().iterations;
}

/** Puts a picture, or a text of the given media type, in the check's report. */
export async function attach(name: string, content: Picture | string, type = 'text/plain'): Promise<void> {
  if (typeof content === 'string') currentCheck().attach(name, type, content);
  else currentCheck().attach(name, 'image/png', await encodePng(content));
}
