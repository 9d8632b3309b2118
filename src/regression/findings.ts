import { compareRuns } from './compare/compare-runs.js';
import type { Comparison } from './comparison.js';
import { type HistoryEntry, toEntry } from './history/entry.js';
import type { Snapshot } from './history/snapshot.js';
import type { RunRecord } from '../record/run-record.js';
import { type Trends, trendsOf } from './trends.js';
import { type Verdict, verdictOf } from './verdict.js';
import { compareSides, verdictOnSides } from './versus/compare-sides.js';

/** Everything that a report shows. */
export interface Findings {
  run: RunRecord;
  /** The run's folder, which attachments are relative to. */
  folder: string;
  verdict: Verdict;
  /** The earlier runs, oldest first. It is absent when there are none, as is `trends`. */
  history?: HistoryEntry[];
  /** With the earlier runs, or between the sides of `versus`. */
  comparison?: Comparison;
  trends?: Trends;
}

export function findingsOf(run: RunRecord, folder: string, snapshot?: Snapshot): Findings {
  if (run.versus) {
    const comparison = compareSides(run, run.versus);
    return { run, folder, verdict: verdictOnSides(comparison, run), comparison };
  }
  if (!snapshot) return { run, folder, verdict: verdictOf(run) };
  const { runs: history, smallestChanges } = snapshot;
  const entry = toEntry(run);
  const comparison = compareRuns(entry, history, { smallestChanges, isAgainstHistory: true });
  const trends = trendsOf(entry, history, comparison);
  return { run, folder, verdict: verdictOf(run, comparison), history, comparison, trends };
}
