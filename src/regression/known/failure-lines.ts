// The lines of a failure that count. An entry's lines are read in the same way, so a pasted message fits itself.

import { printable } from '../../support/text.js';

/** The rest of a longer line is passed over. */
const LONGEST_LINE = 2000;
/** Blank lines, frames of a stack, quoted source code, and the heading of a diff. */
const NOISE = /^\s*$|^(\t| {3,})(at \S|\.\.\. \d+ more$)|^ +(> )?\d* +\|( |$)|^[-+] (Expected|Received) +[-+] \d+$/;
/** As a timing control words it. The excuse that follows depends on the machine's load. */
const MISSED_LIMIT = /^(.+)(: \S+, but should be at (?:most|least) \S+\.)(?: (?:A control|From|It was not) .*)?$/;
const FIGURES_IN_BRACKETS = / \([^()]*\d[^()]*\)/g;
/** A listener's last calls, of which only the errors come in every run. */
const CALLS = / Calls so far: .*/;
const ERROR_CALL = /\bonError\([^()]*\)/g;

export function linesOf(failure: string): string[] {
  return printable(failure.replace(/\r\n?/g, '\n'))
    .split('\n')
    .map((line) => line.slice(0, LONGEST_LINE))
    .filter((line) => !NOISE.test(line))
    .map((line) =>
      line
        .normalize()
        .replace(/\s+/g, ' ')
        .trim()
        .replace(MISSED_LIMIT, (_, name: string, miss: string) => name.replace(FIGURES_IN_BRACKETS, '') + miss)
        .replace(CALLS, errorsAmong),
    );
}

export function isMissedLimit(line: string): boolean {
  return MISSED_LIMIT.test(line);
}

function errorsAmong(calls: string): string {
  const errors = [...new Set(calls.match(ERROR_CALL))];
  return errors.length > 0 ? ` Calls so far: ${errors.join(', ')}.` : '';
}
