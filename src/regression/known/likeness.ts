// What a failure looked like, and whether another looks the same.

import { sha256 } from '../../support/secret.js';
import { isMissedLimit, linesOf } from './failure-lines.js';
import { masked } from './masking.js';
import { ANY_TEXT, fits } from './wildcards.js';

const MOST_LINES = 20;
const LONGEST_QUOTED = 200;
const DIGEST = /^<(\d+) more lines: [\da-f]{8}>$/;

export interface Difference {
  /** How many of the known lines fitted first. */
  fitted: number;
  words: string;
}

/** The lines that `accept` writes for a failure. */
export function likenessOf(failure: string): string[] {
  const lines = linesOf(failure);
  const patterns = lines.every(isMissedLimit) ? [...new Set(masked(lines))] : masked(lines);
  if (patterns.length <= MOST_LINES || lines.every(isMissedLimit)) return patterns;
  return [...patterns.slice(0, MOST_LINES - 1), digestOf(patterns.slice(MOST_LINES - 1))];
}

/** Nothing if the failure looks like that. */
export function differenceFrom(likeness: readonly string[], failure: string): Difference | undefined {
  const [patterns, lines] = [linesOf(likeness.join('\n')), linesOf(failure)];
  // Which of a check's limits a slow device misses, and in how many rounds, is a matter of chance.
  if (lines.length > 0 && lines.every(isMissedLimit) && patterns.some(isMissedLimit)) {
    const unknown = lines.find((line) => !patterns.some((pattern) => fits(pattern, line)));
    return unknown === undefined ? undefined : { fitted: 0, words: `It also has: ${quoted(unknown)}` };
  }
  let places = [0];
  for (const [fitted, pattern] of patterns.entries()) {
    const next = placesAfter(pattern, lines, places);
    if (next.length === 0) return { fitted, words: mismatch(pattern, lines[places[0] ?? 0]) };
    places = next;
  }
  const extra = lines[places.at(-1) ?? 0];
  return extra === undefined ? undefined : { fitted: patterns.length, words: `It goes on with: ${quoted(extra)}` };
}

function placesAfter(pattern: string, lines: string[], places: number[]): number[] {
  const [first = 0] = places;
  if (pattern === ANY_TEXT) return Array.from({ length: lines.length + 1 - first }, (_, index) => first + index);
  const count = Number(DIGEST.exec(pattern)?.[1] ?? 0);
  const all = count > 0 ? masked(lines) : [];
  return places.flatMap((place) => {
    const line = lines[place];
    if (line === undefined) return [];
    if (fits(pattern, line)) return place + 1;
    return count > 0 && digestOf(all.slice(place, place + count)) === pattern ? place + count : [];
  });
}

function digestOf(patterns: string[]): string {
  return `<${patterns.length} more lines: ${sha256(patterns.join('\n')).slice(0, 8)}>`;
}

function mismatch(pattern: string, line: string | undefined): string {
  if (line === undefined) return `It ends before: ${quoted(pattern)}`;
  if (DIGEST.test(pattern)) return `Its later lines differ, somewhere from: ${quoted(line)}`;
  return `It has:      ${quoted(line)}\nin place of: ${quoted(pattern)}`;
}

function quoted(line: string): string {
  return line.length > LONGEST_QUOTED ? `${line.slice(0, LONGEST_QUOTED).replace(/\p{Cs}$/u, '')}…` : line;
}
