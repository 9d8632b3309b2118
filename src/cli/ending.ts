import type { Findings } from '../regression/findings.js';
import { formatSummary } from '../report/summary.js';
import { usesColour } from '../run/display.js';
import { ExitCode, InputError } from '../support/errors.js';
import { printableJson } from '../support/text.js';
import type { Interrupts } from './interrupts.js';

interface Ending {
  json?: boolean;
  interrupts: Interrupts;
  /** What ended the run early. */
  failure?: unknown;
}

/** Prints the summary, on stderr if JSON takes stdout, and returns the command's exit code. */
export function printEnding(findings: Findings, { json, interrupts, failure }: Ending): ExitCode {
  const verdict = interrupts.happened ? { exitCode: ExitCode.interrupted, headline: 'Interrupted' } : findings.verdict;
  if (json) console.log(printableJson(findings.run.versus ? findings.comparison : findings.run));
  const stream = json ? process.stderr : process.stdout;
  stream.write(`${formatSummary({ ...findings, verdict }, usesColour(stream))}\n`);
  return failure instanceof InputError ? ExitCode.badInput : verdict.exitCode;
}
