import { levelsOf } from './statistics/levels.js';
import { median } from '../measure/statistics.js';
import { isJudged } from './compare/check-changes.js';
import { stampOf } from './compare/compare-runs.js';
import { likeRunsOf } from './compare/subjects.js';
import { type Pairing, pairProfiles } from './compare/pairing.js';
import type { Comparison, MetricChange, RunStamp } from './comparison.js';
import type { HistoryEntry } from './history/entry.js';
import type { MetricRecord } from '../record/run-record.js';

/** How a run's metrics and failures stand against its history. Every `run` number is an index into `runs`. */
export interface Trends {
  /** Oldest first. The last is the run itself. */
  runs: RunStamp[];
  /** One for each metric of the run. */
  metrics: MetricTrend[];
  /** One for each failed check of the run. */
  failures: FailingSince[];
}

export interface MetricTrend extends Pick<MetricRecord, 'name' | 'profile' | 'unit' | 'better'> {
  /** The median in each of `runs`; null where that run has nothing like it. */
  centres: (number | null)[];
  /** Where about 95% of runs fell before the move, or all along if there was none. Null with under three runs. */
  band: { low: number; high: number } | null;
  /** The latest change of level, and the first run at the new one. */
  moved: { run: number; from: number; to: number; isWorse: boolean } | null;
}

export interface FailingSince {
  id: string;
  profile: string;
  /** The first of the failures since it last passed. */
  run: number;
  /** Null if history has never seen it pass. */
  lastPassed: number | null;
}

/** `history` is oldest first, and `comparison` is the run's against it. */
export function trendsOf(run: HistoryEntry, history: readonly HistoryEntry[], comparison: Comparison): Trends {
  const runs = [...history, run];
  const positions = new Map(runs.map((entry, position) => [entry, position]));
  const pairings = pairProfiles(run, history);
  return {
    runs: runs.map(stampOf),
    metrics: pairings.flatMap((pairing) =>
      comparison.metrics
        .filter(({ profile, samples }) => profile === pairing.place.profile && samples > 0)
        .map((change) => trendOf(change, pairing, positions)),
    ),
    failures: pairings.flatMap((pairing) => failuresOf(pairing, positions)),
  };
}

function trendOf(change: MetricChange, pairing: Pairing, positions: Map<HistoryEntry, number>): MetricTrend {
  const { name, profile, unit, better, verdict } = change;
  const points = [...likeRunsOf(pairing, change), pairing.current].map((result) => ({
    run: positions.get(result.run)!,
    centre: median(result.samples(change)),
  }));
  const centres = new Array<number | null>(positions.size).fill(null);
  for (const { run, centre } of points) centres[run] = centre;
  const values = points.map(({ centre }) => centre);
  const { band, move } = levelsOf(values, change.smallestChange, verdict === 'regressed' || verdict === 'improved');
  const moved = move && {
    run: points[move.index]!.run,
    from: move.from,
    to: move.to,
    isWorse: move.to > move.from === (better === 'lower'),
  };
  return { name, profile, unit, better, centres, band, moved };
}

function failuresOf(pairing: Pairing, positions: Map<HistoryEntry, number>): FailingSince[] {
  const { current, place } = pairing;
  return current.checkIds
    .filter((id) => current.check(id)?.status === 'failed')
    .map((id) => {
      const earlier = pairing.resultsOf(id).filter(({ status }) => isJudged(status));
      const passed = earlier.find(({ status }) => status !== 'failed');
      const first = earlier.slice(0, passed && earlier.indexOf(passed)).at(-1)?.base ?? current;
      const lastPassed = passed ? positions.get(passed.base.run)! : null;
      return { id, profile: place.profile, run: positions.get(first.run)!, lastPassed };
    });
}
