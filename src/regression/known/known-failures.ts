import { type CheckRecord, type KnownMarks, ownProfile, type RunRecord } from '../../record/run-record.js';
import { KNOWN_FILE, type KnownEntry, readKnownFile } from './known-file.js';
import { type Difference, differenceFrom } from './likeness.js';
import { fits } from './wildcards.js';

const MOST_NAMED = 5;
const UNMARKED: KnownMarks = { known: undefined, unlikeKnown: undefined, wasKnown: undefined };
const UNUSED = `${KNOWN_FILE} names`;

/** The entries of known-failures.json, and what they make of a check's result. */
export class KnownFailures {
  private readonly byCheck = new Map<string, KnownEntry[]>();

  constructor(readonly entries: readonly KnownEntry[]) {}

  /** Those of the working folder, if it has the file. A mistake in that is an InputError. */
  static read(progress: { warn(text: string): void }): KnownFailures | undefined {
    const entries = readKnownFile((text) => progress.warn(text));
    return entries && new KnownFailures(entries);
  }

  /** Any that name its very profile come first. */
  entriesFor({ id, profile }: Pick<CheckRecord, 'id' | 'profile'>): KnownEntry[] {
    const ofCheck = this.byCheck.get(id) ?? this.entries.filter(({ check }) => fitsName(check, id));
    this.byCheck.set(id, ofCheck);
    return ofCheck
      .filter((entry) => covers(entry, profile))
      .sort((a, b) => Number(b.profile === profile) - Number(a.profile === profile));
  }

  /** The entry for this very failure. */
  find(check: CheckRecord): KnownEntry | undefined {
    return check.status === 'failed' ? this.entriesFor(check).find((entry) => !differenceOf(entry, check)) : undefined;
  }

  /** Has every mark, so that assigning it clears those of an earlier try. */
  marksOf(check: CheckRecord): KnownMarks {
    const entries = this.entriesFor(check);
    if (!entries[0]) return UNMARKED;
    if (check.status === 'passed' || check.status === 'observed')
      return { ...UNMARKED, wasKnown: { reason: entries[0].reason } };
    if (check.status !== 'failed') return UNMARKED;
    const same = this.find(check);
    if (same) return { ...UNMARKED, known: { reason: same.reason } };
    const nearest = entries
      .map((entry) => ({ reason: entry.reason, ...differenceOf(entry, check)! }))
      .reduce((best, other) => (other.fitted > best.fitted ? other : best));
    return { ...UNMARKED, unlikeKnown: { reason: nearest.reason, difference: nearest.words } };
  }

  /** Only a whole run shows that an entry is of no use. */
  notesOn({ complete, selection, shard, only, checks }: RunRecord): string[] {
    if (!complete || selection !== undefined || (shard?.count ?? 1) > 1 || only) return [];
    const used = new Set(checks.flatMap((check) => this.entriesFor(check)));
    const ofSomeCheck = new Set(checks.flatMap(({ id }) => this.byCheck.get(id) ?? []));
    const unused = this.entries.filter((entry) => !used.has(entry));
    const note = (key: 'check' | 'profile', entries: KnownEntry[]): string[] => {
      const named = entries.slice(0, MOST_NAMED).map((entry) => `${entry[key]} (line ${entry.line})`);
      const more = entries.length > MOST_NAMED ? ` and ${entries.length - MOST_NAMED} more` : '';
      return named.length > 0 ? [`${UNUSED} ${key}s that this run does not have: ${named.join(', ')}${more}.`] : [];
    };
    return [
      ...note(
        'check',
        unused.filter((entry) => !ofSomeCheck.has(entry)),
      ),
      ...note(
        'profile',
        unused.filter((entry) => ofSomeCheck.has(entry)),
      ),
    ];
  }
}

/** With no file, a merged run keeps the marks of its parts. What one part lacked, another may have, so those notes go. */
export function withKnownFailures(run: RunRecord, known: KnownFailures | undefined): RunRecord {
  const notes = [...(run.notes ?? []).filter((note) => !note.startsWith(UNUSED)), ...(known?.notesOn(run) ?? [])];
  const checks = known ? run.checks.map((check) => ({ ...check, ...known.marksOf(check) })) : run.checks;
  return { ...run, notes: notes.length > 0 ? notes : undefined, checks };
}

function fitsName(pattern: string, name: string): boolean {
  return fits(pattern.trim().normalize(), name.trim().normalize());
}

function covers({ profile: pattern }: KnownEntry, profile: string): boolean {
  return fitsName(pattern, profile) || fitsName(pattern, ownProfile(profile));
}

function differenceOf({ failure, at }: KnownEntry, { reason = '', statement }: CheckRecord): Difference | undefined {
  const difference = differenceFrom(failure, reason);
  if (difference || at === undefined || statement === undefined || fitsName(at, statement)) return difference;
  return { fitted: failure.length, words: `It fails at: ${statement}\nin place of: ${at}` };
}
