import lockfile from 'proper-lockfile';
import { readRun } from '../record/read-run.js';
import { type Acceptance, acceptFailures, cautionsOn } from '../regression/known/acceptance.js';
import { KNOWN_FILE, readKnownFile, writeKnownFile } from '../regression/known/known-file.js';
import { counted } from '../report/change-wording.js';
import { ExitCode, InputError, messageOf } from '../support/errors.js';
import { groupBy } from '../support/group-by.js';
import { printable, printableJson } from '../support/text.js';

const INDENT = 10;

export interface AcceptFlags {
  reason?: string;
  grep?: RegExp;
  json?: boolean;
}

/** A check that is refused does not hold up the others. */
export async function accept(folder: string, { reason, grep, json }: AcceptFlags): Promise<ExitCode> {
  const run = readRun(folder);
  const warn = (text: string): void => console.error(printable(text));
  const release = await lockFile();
  let results: Acceptance[];
  try {
    const accepted = acceptFailures(run, readKnownFile(warn) ?? [], { reason: reason?.trim(), grep });
    results = accepted.results;
    if (results.some(isChange)) writeKnownFile(accepted.entries, warn);
  } finally {
    await release();
  }
  cautionsOn(run).forEach(warn);
  const lines = [...describeResults(results), conclusion(results, folder, { reason, grep })];
  console.log(json ? printableJson({ file: KNOWN_FILE, checks: results }) : printable(lines.join('\n')));
  return results.some(({ result }) => result === 'refused') ? ExitCode.failed : ExitCode.passed;
}

/** Shards may be accepted side by side, and each must see what the other added. */
function lockFile(): Promise<() => Promise<void>> {
  const retries = { retries: 150, factor: 1, minTimeout: 100 };
  return lockfile.lock(KNOWN_FILE, { realpath: false, retries }).catch((cause: unknown) => {
    throw new InputError(`Cannot write ${KNOWN_FILE}: ${messageOf(cause)}. Use a folder that can be written.`, {
      cause,
    });
  });
}

function isChange({ result }: Acceptance): boolean {
  return result === 'added' || result === 'explained';
}

/** Checks that are refused for one reason share a line. */
function describeResults(results: Acceptance[]): string[] {
  const groups = groupBy(results, ({ check, profile, why }) => `${profile} ${why ?? check}`);
  return [...groups.values()].flatMap(([{ check, profile, result, failure = [], why }, ...others]) => {
    const what = `${check}${others.length > 0 ? ` and ${others.length} more` : ''} on ${profile}`;
    const remark = result === 'passes' ? `Remove its entry, or narrow the entry's profile.` : why;
    const details = result === 'added' ? failure.map((line) => `${' '.repeat(INDENT + 2)}${line}`) : [];
    return [`${result.padEnd(INDENT)}${what}${remark ? `. ${remark}` : ''}`, ...details];
  });
}

function conclusion(results: Acceptance[], folder: string, { reason, grep }: AcceptFlags): string {
  const changes = results.filter(isChange).length;
  if (changes > 0) {
    const advice = reason?.trim() ? 'Commit it.' : 'Give each a reason there, or with --reason, and commit it.';
    return `Wrote ${counted(changes, 'known failure')} to ${KNOWN_FILE}. ${advice}`;
  }
  if (results.some(({ result }) => result !== 'passes')) return `Nothing was added to ${KNOWN_FILE}.`;
  return `Nothing to accept: no check${grep ? ` that matches --grep ${grep.source}` : ''} failed in ${folder}.`;
}
