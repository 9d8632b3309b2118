import { inspect } from 'node:util';
import { JavaException } from '../../bridge/java-exception.js';
import { InfrastructureError } from '../../support/errors.js';
import { printable } from '../../support/text.js';

export interface Failure {
  error: Error;
  /** Where it came from, if not from the check's own function, as words that go before the error's. */
  origin?: string;
}

/** What Mocha, and whatever a check left running, made of one try. */
export interface Ending {
  failures: Failure[];
  keptFromRunning?: Failure;
  /** Why, if it was. */
  skipped?: string;
  startedAt: string;
  durationMs: number;
}

/** The first decides whether the try failed or was broken. */
export function failuresOf({ keptFromRunning, failures }: Ending): Failure[] {
  return keptFromRunning ? [keptFromRunning, ...failures] : failures;
}

export function isInfrastructureFault(ending: Ending): boolean {
  return failuresOf(ending)[0]?.error instanceof InfrastructureError;
}

export function asError(thrown: unknown): Error {
  if (thrown instanceof Error || typeof (thrown as Error | undefined)?.message === 'string') return thrown as Error;
  return new Error(`${inspect(thrown)} was thrown, which is not an Error.`);
}

export function describeFailures(failures: Failure[]): { reason: string; trace: string } {
  const join = (textOf: (error: Error) => string): string =>
    failures.map(({ error, origin }) => printable(`${origin ? `${origin} ` : ''}${textOf(error)}`)).join('\n');
  return { reason: join(({ message, name }) => String(message || name)), trace: join(traceOf) };
}

function traceOf(error: Error): string {
  const javaStack = error instanceof JavaException ? `\nIn Java:\n    at ${error.javaStack.join('\n    at ')}` : '';
  return `${error.stack ?? error.message}${javaStack}`;
}
