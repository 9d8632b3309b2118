// The API levels on which each check has run on the host device. They are stored, as it takes twelve runs to find them.

import { readFileSync, writeFileSync } from 'node:fs';
import { describeLevels } from '../src/report/level-differences.js';
import { hasRun, type RunRecord } from '../src/record/run-record.js';

const STORE = new URL('./coverage-levels.json', import.meta.url);

/** By check id. */
export type Levels = Map<string, number[]>;

export function readLevels(): Levels {
  const stored = JSON.parse(readFileSync(STORE, 'utf8')) as Record<string, string>;
  return new Map(Object.entries(stored).map(([id, text]) => [id, parseLevels(text)]));
}

export function writeLevels(levels: Levels): void {
  const entries = [...levels].map(([id, own]) => [id, describeLevels(own)] as const);
  entries.sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
  writeFileSync(STORE, `${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`);
}

/** A run speaks for its own checks on its own levels, and what is known of the others stands. */
export function withRun(known: Levels, { devices, checks }: Pick<RunRecord, 'devices' | 'checks'>): Levels {
  const levels = new Map(known);
  for (const check of checks) {
    const level = devices.find(({ profile }) => profile === check.profile)?.apiLevel ?? 0;
    const others = (levels.get(check.id) ?? []).filter((other) => other !== level);
    levels.set(check.id, hasRun(check) ? [...others, level].sort((a, b) => a - b) : others);
  }
  return levels;
}

export function parseLevels(text: string): number[] {
  return [...text.matchAll(/(\d+)(?: to (\d+))?/g)].flatMap(([, first, last = first]) =>
    Array.from({ length: Number(last) - Number(first) + 1 }, (_, index) => Number(first) + index),
  );
}
