// known-failures.json. docs/known-failures.md describes it.

import { isUtf8 } from 'node:buffer';
import { chmodSync, lstatSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { InputError, messageOf } from '../../support/errors.js';
import { writeAtomically } from '../../support/files.js';
import { type Located, MistakeAtLine, parseLocatedJson } from '../../support/located-json.js';
import { requireKnownKeys } from '../../support/suggest.js';
import { decodeText, encodingOf } from '../../support/text.js';

export const KNOWN_FILE = 'known-failures.json';
const FORMAT = 1;
const MOST_BYTES = 2 ** 20;
const KEYS = ['check', 'profile', 'failure', 'at', 'reason'];

/** All but the reason are patterns. */
export interface KnownEntry {
  check: string;
  profile: string;
  /** Its lines. */
  failure: string[];
  /** The spec's statement that fails. */
  at?: string;
  reason: string;
  /** Where it is in the file. */
  line?: number;
}

/** Nothing if there is no such file. */
export function readKnownFile(warn: (text: string) => void, file = KNOWN_FILE): KnownEntry[] | undefined {
  const bytes = readBytes(file);
  if (!bytes) return undefined;
  const isLegacy = isInCodePage(bytes);
  // Without `stream`, some versions of Node decode this code page as Latin-1.
  const text = isLegacy ? new TextDecoder('windows-1252').decode(bytes, { stream: true }) : decodeText(bytes);
  if (isLegacy) warn(`${file} is not Unicode, so it is read as Windows-1252. If that garbles it, save it as UTF-8.`);
  try {
    if (text.includes('\0')) throw new MistakeAtLine(1, 'It is not text in UTF-8 or UTF-16. Save it as UTF-8.');
    // A mark may be doubled, or left before text that was added in a code page.
    return parseKnownFile(text.replace(/^(\ufeff|ï»¿)+/, ''));
  } catch (error) {
    throw error instanceof MistakeAtLine ? new InputError(`${file}, line ${error.line}: ${error.message}`) : error;
  }
}

function isInCodePage(bytes: Buffer): boolean {
  return encodingOf(bytes) === 'utf-8' && !isUtf8(bytes);
}

function readBytes(file: string): Buffer | undefined {
  try {
    if (!lstatSync(file, { throwIfNoEntry: false })) return undefined;
    const entry = statSync(file);
    if (!entry.isFile()) throw new Error('it is not a file');
    if (entry.size > MOST_BYTES) throw new Error('it is over the limit of 1 MiB');
    return readFileSync(file);
  } catch (cause) {
    throw new InputError(`Cannot read ${file}: ${messageOf(cause)}. Mend it, or move it away.`, { cause });
  }
}

export function parseKnownFile(text: string): KnownEntry[] {
  if (text.trim() === '') return [];
  const root = parseLocatedJson(text);
  const shape = `{ "format": ${FORMAT}, "failures": [] }`;
  if (root.kind !== 'object') throw new MistakeAtLine(root.line, `The file should have the form ${shape}.`);
  // First, as a later format may have other keys.
  const format = root.members.get('format');
  const number = format?.kind === 'plain' ? format.value : undefined;
  if (format && typeof number === 'number' && number > FORMAT) {
    const why = `It has format ${number}, and this droidproof reads up to ${FORMAT}. Upgrade droidproof.`;
    throw new MistakeAtLine(format.line, why);
  }
  requireKeys(root.members, ['format', 'failures'], 'the file');
  if (number !== FORMAT) throw new MistakeAtLine((format ?? root).line, `It needs "format": ${FORMAT}.`);
  const failures = root.members.get('failures');
  if (failures?.kind !== 'list')
    throw new MistakeAtLine((failures ?? root).line, `It needs a list of "failures", as in ${shape}.`);
  return failures.items.map(entryOf);
}

function entryOf(entry: Located): KnownEntry {
  const { line } = entry;
  if (entry.kind !== 'object') throw new MistakeAtLine(line, `An entry should be in { }, with ${KEYS.join(', ')}.`);
  const { members } = entry;
  requireKeys(members, KEYS, 'an entry');
  const required = (key: string): Located => {
    const member = members.get(key);
    if (member) return member;
    throw new MistakeAtLine(line, `The entry that starts here has no "${key}". Add one; "*" stands for any.`);
  };
  const name = (key: string): string => {
    const text = textOf(required(key), key);
    if (text.trim()) return text;
    throw new MistakeAtLine(required(key).line, `"${key}" is empty. Fill it in; "*" stands for any.`);
  };
  const [check, profile, failure, reason] = [
    name('check'),
    name('profile'),
    required('failure'),
    members.get('reason'),
  ];
  return {
    check,
    profile,
    failure: (failure.kind === 'list' ? failure.items : [failure]).map((item) => textOf(item, 'failure')),
    ...(members.has('at') && { at: name('at') }),
    reason: reason ? textOf(reason, 'reason') : '',
    line,
  };
}

function textOf(member: Located, key: string): string {
  if (member.kind === 'plain' && typeof member.value === 'string') return member.value;
  const what = key === 'failure' ? 'text in double quotes, or a list of such lines' : 'text in double quotes';
  throw new MistakeAtLine(member.line, `"${key}" should be ${what}.`);
}

function requireKeys(members: Map<string, Located>, known: string[], where: string): void {
  for (const [key, { line }] of members) {
    try {
      requireKnownKeys({ [key]: true }, known, where);
    } catch (error) {
      throw new MistakeAtLine(line, messageOf(error));
    }
  }
}

/** By check, with MP-9 before MP-10, then by profile and by failure, whatever the machine's language. */
export function formatKnownFile(entries: readonly KnownEntry[]): string {
  const keyOf = ({ check, profile, failure, at = '' }: KnownEntry): string =>
    [check, profile, ...failure, at].join('\n').replace(/\d+/g, (digits) => digits.padStart(20, '0'));
  const failures = entries
    .map((entry) => ({ entry, key: keyOf(entry) }))
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key))
    .map(({ entry: { check, profile, failure, at, reason } }) => ({
      check,
      profile,
      failure: failure.length === 1 ? failure[0] : failure,
      at,
      reason,
    }));
  return `${JSON.stringify({ format: FORMAT, failures }, null, 2)}\n`;
}

/** In UTF-8. A file that is there keeps its line ends and its mode, and a link to it stays a link. */
export function writeKnownFile(entries: readonly KnownEntry[], warn: (text: string) => void, file = KNOWN_FILE): void {
  const old = readBytes(file);
  const text = formatKnownFile(entries).replaceAll('\n', old?.includes('\r') ? '\r\n' : '\n');
  if (Buffer.byteLength(text) > MOST_BYTES) {
    throw new InputError(
      `${file} would be over the limit of 1 MiB, so it is left as it was. Accept fewer with --grep, and put a * in their profile.`,
    );
  }
  try {
    const [target, mode] = old ? [realpathSync(file), statSync(file).mode] : [file];
    if (old && isInCodePage(old)) {
      // Its code page was a guess.
      writeAtomically(`${file}.old`, old);
      warn(`${file} is now in UTF-8. It is kept as it was in ${file}.old.`);
    }
    writeAtomically(target, text);
    if (mode !== undefined) chmodSync(target, mode);
  } catch (cause) {
    throw new InputError(`Cannot write ${file}: ${messageOf(cause)}. Use a folder that can be written.`, { cause });
  }
}
