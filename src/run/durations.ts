import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RunRecord } from '../record/run-record.js';
import { packageRoot } from '../support/package-root.js';
import type { PlannedCheck } from './plan.js';

/** What the built-in checks take on the host device. `npm run coverage` writes it. */
export const BUILT_IN_DURATIONS = join(packageRoot, 'specs/durations.json');
/** Stands for a check that is quick or unknown, with what it costs to begin and end one. */
export const LEAST_DURATION_MS = 50;

/** Milliseconds by check id. */
export type Durations = ReadonlyMap<string, number>;

export interface TimedFile {
  checks: PlannedCheck[];
  durationMs: number;
}

export function builtInDurations(): Durations {
  return new Map(Object.entries(JSON.parse(readFileSync(BUILT_IN_DURATIONS, 'utf8')) as Record<string, number>));
}

/** The longest that each check took on any profile. A broken check's time says nothing about the check. */
export function durationsOf({ checks }: Pick<RunRecord, 'checks'>): Durations {
  const durations = new Map<string, number>();
  for (const { id, status, durationMs } of checks) {
    if (status !== 'broken') durations.set(id, Math.max(durationMs, durations.get(id) ?? 0));
  }
  return durations;
}

/** Ties go by id, since paths and locales differ from one machine to the next. */
export function longestFirst(checks: readonly PlannedCheck[], durations: Durations): TimedFile[] {
  const files = new Map<string, TimedFile>();
  for (const check of checks) {
    const file = files.get(check.file) ?? { checks: [], durationMs: 0 };
    file.checks.push(check);
    file.durationMs += Math.max(durations.get(check.id) ?? 0, LEAST_DURATION_MS);
    files.set(check.file, file);
  }
  const firstId = ({ checks: [first] }: TimedFile): string => first?.id ?? '';
  return [...files.values()].sort((a, b) => b.durationMs - a.durationMs || (firstId(a) < firstId(b) ? -1 : 1));
}
