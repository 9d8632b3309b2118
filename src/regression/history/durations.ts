import { median } from '../../measure/statistics.js';
import type { HistoryEntry } from './entry.js';

const RECENT_RUNS = 5;

/**
 * The time in ms that each spec file's checks typically take, by its path as run.json has it. A profile's own runs
 * count where it has any. A run under --grep may have run only part of a file, so it counts only for want of another.
 */
export function specDurations(history: readonly HistoryEntry[], profile?: string): Map<string, number> {
  const timings = new Map<string, { rank: number; times: number[] }>();
  for (const { files, profiles, selection } of history.toReversed()) {
    for (const [position, file] of files.entries()) {
      const timed = profiles.filter(({ fileMs }) => typeof fileMs[position] === 'number');
      const own = timed.filter(({ name }) => name === profile);
      const rank = (selection?.includes('--grep') ? 0 : 2) + own.length;
      const known = timings.get(file);
      if (
        timed.length === 0 ||
        (known && (rank < known.rank || (rank === known.rank && known.times.length >= RECENT_RUNS)))
      )
        continue;
      const time = median((own.length > 0 ? own : timed).map(({ fileMs }) => fileMs[position] ?? 0));
      timings.set(file, { rank, times: [...(known?.rank === rank ? known.times : []), time] });
    }
  }
  return new Map([...timings].map(([file, { times }]) => [file, Math.round(median(times))]));
}
