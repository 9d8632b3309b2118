import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { CheckRecord } from '../record/run-record.js';
import { decodeText, printable } from '../support/text.js';

const LONGEST = 200;
const FRAME = /^ +at (?:.*[/\\])?([^/\\?]+)(?:\?[^:]*)?:(\d+):\d+\)?$/gm;

/** The line of a check's own spec file at which it failed. Unlike its number, that outlasts edits elsewhere. */
export function failingStatement({ status, file, trace = '' }: CheckRecord): string | undefined {
  if (status !== 'failed' || file === undefined) return undefined;
  const names = [basename(file), encodeURI(basename(file))];
  const [, , line] = [...trace.matchAll(FRAME)].find(([, name = '']) => names.includes(name)) ?? [];
  if (line === undefined) return undefined;
  try {
    const source = decodeText(readFileSync(file)).split(/\r\n?|\n/)[Number(line) - 1] ?? '';
    return printable(source).trim().slice(0, LONGEST) || undefined;
  } catch {
    return undefined;
  }
}
