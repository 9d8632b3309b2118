// What `accept` makes of a run.

import type { CheckRecord, RunRecord } from '../../record/run-record.js';
import { KnownFailures } from './known-failures.js';
import type { KnownEntry } from './known-file.js';
import { likenessOf } from './likeness.js';
import { literally } from './wildcards.js';

/** Words that several assertions of one check may share. */
const SAYS_LITTLE = /^Received: (true|false|null|undefined)$|, but it returned$/;

export interface Acceptance {
  check: string;
  profile: string;
  /** `explained` is an entry that had no reason, and got one. `passes` is a check that has an entry and did not fail. */
  result: 'added' | 'explained' | 'unchanged' | 'passes' | 'refused';
  /** The entry's lines. */
  failure?: string[];
  /** Why it was refused. */
  why?: string;
}

/** Only adds: no entry is removed or reworded, and a reason is given only to an entry that has none. */
export function acceptFailures(
  run: RunRecord,
  before: readonly KnownEntry[],
  { reason = '', grep }: { reason?: string; grep?: RegExp },
): { entries: KnownEntry[]; results: Acceptance[] } {
  const entries = before.map((entry) => ({ ...entry }));
  let known = new KnownFailures(entries);
  const accept = (check: CheckRecord): Omit<Acceptance, 'check' | 'profile'> | undefined => {
    // Only an entry that was already in the file has a line.
    if (check.status === 'passed' || check.status === 'observed')
      return known.entriesFor(check).some(({ line }) => line) ? { result: 'passes' } : undefined;
    if (check.status !== 'failed' && check.status !== 'broken') return undefined;
    const why = refusalOf(check, run);
    if (why) return { result: 'refused', why };
    const entry = known.find(check);
    if (entry) {
      const isExplained = reason !== '' && entry.reason.trim() === '';
      if (isExplained) entry.reason = reason;
      return { result: isExplained ? 'explained' : 'unchanged', failure: entry.failure };
    }
    const added = entryFor(check, reason);
    entries.push(added);
    known = new KnownFailures(entries);
    return { result: 'added', failure: added.failure };
  };
  // A profile comes before its candidate, which its entry covers.
  const results = run.checks
    .filter(({ id }) => grep?.test(id) ?? true)
    .sort((a, b) => Number(a.profile > b.profile) - Number(a.profile < b.profile))
    .flatMap((check) => {
      const outcome = accept(check);
      return outcome ? { check: check.id, profile: check.profile, ...outcome } : [];
    });
  return { entries, results };
}

function entryFor({ id, profile, reason: words = '', statement }: CheckRecord, reason: string): KnownEntry {
  const failure = likenessOf(words);
  const at = statement && failure.some((line) => SAYS_LITTLE.test(line)) ? { at: literally(statement) } : {};
  return { check: literally(id), profile: literally(profile), failure, ...at, reason };
}

function refusalOf(
  { id, status, profile, reason = '' }: CheckRecord,
  { devices, selection }: RunRecord,
): string | undefined {
  if (status === 'broken')
    return `A broken check says nothing about the device. Mend the cause, and run it again: ${reason.split('\n')[0]}`;
  if (devices.some((device) => device.profile === profile && device.ownApp))
    return "Under OwnAppService, the project's own WebdriverIO run decides what fails. Skip or mend the test there.";
  if (selection?.startsWith('measure ')) return 'The command that measure ran has failed. Mend that command.';
  return id.trim() && profile.trim() ? undefined : 'It has no id or no profile. Give the test a title.';
}

/** What the user should know before committing the file. */
export function cautionsOn({ complete, shard, devices }: RunRecord): string[] {
  const faults = [...new Set(devices.flatMap((device) => device.faults ?? []))];
  return [
    faults.length > 0 &&
      `The run had the fault ${faults.join(' and ')}. An entry holds without it too, and would hide the real thing.`,
    shard &&
      shard.count > 1 &&
      `This is only shard ${shard.index} of ${shard.count}. Accept the others too, or the merged run.`,
    !complete && 'The run did not finish, so there may be more failures.',
  ].filter((caution) => typeof caution === 'string');
}
