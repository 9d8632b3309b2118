import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sha256 } from '../../support/secret.js';
import { pairProfiles } from '../../regression/compare/pairing.js';
import { type HistoryEntry, toEntry } from '../../regression/history/entry.js';
import { type CheckResult, ProfileRun } from '../../regression/history/profile-run.js';
import type { RunRecord, Status } from '../../record/run-record.js';

/** As many as Allure's trends show beside the run itself. */
const MOST_RUNS = 19;
/** Allure holds all of them in memory and in its page, so a large run gets fewer for each check. */
const MOST_ITEMS = 50_000;

export const ALLURE_STATUSES = {
  passed: 'passed',
  observed: 'passed',
  failed: 'failed',
  broken: 'broken',
  skipped: 'skipped',
  inconclusive: 'unknown',
} as const satisfies Record<Status, string>;

/** The serial is left out, so that a check keeps its identity from run to run. */
export function historyIdOf({ profile, id }: { profile: string; id: string }): string {
  return sha256(`${profile} ${id}`);
}

/** Writes the `history` folder that Allure would have carried over from its earlier reports. */
export function writeAllureHistory(run: RunRecord, history: readonly HistoryEntry[], results: string): void {
  const mostItems = Math.min(MOST_RUNS, Math.ceil(MOST_ITEMS / run.checks.length));
  const checks = pairProfiles(toEntry(run), history).flatMap((pairing) =>
    pairing.current.checkIds.flatMap((id) => {
      const earlier = pairing.resultsOf(id, mostItems);
      const items = earlier.map(({ base, ...result }) => {
        const start = Date.parse(base.run.startedAt);
        return {
          uid: sha256(base.run.id).slice(0, 16),
          status: ALLURE_STATUSES[statusOf(result)],
          time: { start, stop: start },
        };
      });
      const statistic = statisticOf(earlier.map(statusOf));
      return items.length > 0 ? [[historyIdOf({ ...pairing.place, id }), { statistic, items }] as const] : [];
    }),
  );
  const trend = (dataOf: (earlier: HistoryEntry) => object): object[] =>
    history
      .map((earlier, index) => ({ earlier, buildOrder: index + 1 }))
      .slice(-MOST_RUNS)
      .reverse()
      .map(({ earlier, buildOrder }) => ({ buildOrder, reportName: earlier.id, data: dataOf(earlier) }));
  const statusesOf = (earlier: HistoryEntry): Status[] =>
    ProfileRun.allOf(earlier)
      .flatMap((result) => earlier.checks.flatMap((id) => result.check(id) ?? []))
      .map(statusOf);
  const files = {
    'history.json': Object.fromEntries(checks),
    'history-trend.json': trend((earlier) => statisticOf(statusesOf(earlier))),
    'duration-trend.json': trend(({ durationMs = 0 }) => ({ duration: Math.round(durationMs) })),
  };
  mkdirSync(join(results, 'history'));
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(results, 'history', name), JSON.stringify(content));
}

/** As that run's own report had it. */
function statusOf({ status, mark }: CheckResult): Status {
  return mark === 'known' ? 'skipped' : status;
}

function statisticOf(statuses: Status[]): object {
  const counts = { failed: 0, broken: 0, skipped: 0, passed: 0, unknown: 0, total: statuses.length };
  for (const status of statuses) counts[ALLURE_STATUSES[status]]++;
  return counts;
}
