import type { Shard } from '../record/run-record.js';
import { sha256 } from '../support/secret.js';
import { type Durations, longestFirst, type TimedFile } from './durations.js';
import type { PlannedCheck } from './plan.js';

/** Gives each spec file, longest first, to the shard with the least so far. */
export function takeShard(
  checks: readonly PlannedCheck[],
  durations: Durations,
  { index, count }: Shard,
): { checks: PlannedCheck[]; shard: Shard } {
  const files = longestFirst(checks, durations);
  const parts: TimedFile[] = files.slice(0, count).map(() => ({ checks: [], durationMs: 0 }));
  for (const file of files) {
    const least = parts.reduce((best, part) => (part.durationMs < best.durationMs ? part : best));
    least.checks.push(...file.checks);
    least.durationMs += file.durationMs;
  }
  const split = sha256(JSON.stringify(parts.map((part) => part.checks.map(({ id }) => id)))).slice(0, 16);
  const ours = new Set(parts[index - 1]?.checks);
  return { checks: checks.filter((check) => ours.has(check)), shard: { index, count, split } };
}
