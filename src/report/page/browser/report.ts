import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { groupBy, type Some } from '../../../support/group-by.js';
import type { CheckChange, MetricChange } from '../../../regression/comparison.js';
import {
  type DeviceRecord,
  hasRun,
  isFlaky,
  isKnownFailure,
  type MetricRecord,
  type Status,
} from '../../../record/run-record.js';
import type { FailingSince, MetricTrend } from '../../../regression/trends.js';
import type { PageCheck, PageData } from '../page-data.js';

/** What a check is shown as. Where one mark stands for several checks, the earliest here does. */
const MARKS = ['failed', 'broken', 'inconclusive', 'flaky', 'known', 'passed', 'observed', 'skipped'] as const;

export type Mark = Status | 'flaky' | 'known';
export { groupBy, type Some };

export interface Metric extends MetricRecord {
  change?: MetricChange;
  trend?: MetricTrend;
}

/** The page's data, with the look-ups that its parts share. */
export interface Report extends PageData {
  profiles: string[];
  /** Each check's results, one for each profile that has it. */
  resultsById: Map<string, Some<PageCheck>>;
  metrics: Metric[];
  deviceOf: (check: Pick<PageCheck, 'profile' | 'device'>) => DeviceRecord | undefined;
  isHost: (profile: string) => boolean;
  changesOf: (check: Pick<PageCheck, 'id' | 'profile'>) => CheckChange[];
  failingSince: (check: Pick<PageCheck, 'id' | 'profile'>) => FailingSince | undefined;
  trendOf: (metric: Pick<Metric, 'name' | 'profile'>) => MetricTrend | undefined;
}

export const ReportContext = createContext<Report | undefined>(undefined);

export function useReport(): Report {
  const report = useContext(ReportContext);
  if (!report) throw new Error('The report has not been loaded.');
  return report;
}

export function indexReport(data: PageData): Report {
  const { run, comparison, trends } = data;
  const devices = groupBy(run.devices, ({ profile }) => profile);
  const checkKey = ({ id, profile }: Pick<PageCheck, 'id' | 'profile'>): string => JSON.stringify([id, profile]);
  const metricKey = ({ name, profile }: Pick<Metric, 'name' | 'profile'>): string => JSON.stringify([name, profile]);
  const [checkChanges, failures] = [groupBy(comparison?.checks, checkKey), groupBy(trends?.failures, checkKey)];
  const [changes, lines] = [groupBy(comparison?.metrics, metricKey), groupBy(trends?.metrics, metricKey)];
  // Behind a Grid, a host device is of the kind `remote`, and only its evidence tells.
  const hosts = new Set(
    [
      ...run.devices.filter(({ kind }) => kind === 'host'),
      ...run.checks.filter((check) => hasRun(check) && check.evidence !== 'device'),
    ].map(({ profile }) => profile),
  );
  const trendOf: Report['trendOf'] = (metric) => lines.get(metricKey(metric))?.[0];
  return {
    ...data,
    profiles: [...new Set([...run.devices, ...run.checks, ...run.metrics].map(({ profile }) => profile))],
    resultsById: groupBy(run.checks, ({ id }) => id),
    metrics: run.metrics.map((each) => ({ ...each, change: changes.get(metricKey(each))?.[0], trend: trendOf(each) })),
    deviceOf: ({ profile, device }) =>
      devices.get(profile)?.find(({ id }) => id === device) ?? devices.get(profile)?.[0],
    isHost: (profile) => hosts.has(profile),
    changesOf: (check) => checkChanges.get(checkKey(check)) ?? [],
    failingSince: (check) => failures.get(checkKey(check))?.[0],
    trendOf,
  };
}

export function markOf(check: PageCheck): Mark {
  return isKnownFailure(check) ? 'known' : isFlaky(check) ? 'flaky' : check.status;
}

export function worstOf(checks: Some<PageCheck>): PageCheck {
  return checks.reduce((worst, check) => (rankOf(check) < rankOf(worst) ? check : worst));
}

export function rankOf(check: PageCheck): number {
  return MARKS.indexOf(markOf(check));
}

export function isProblem(check: PageCheck): boolean {
  return rankOf(check) < MARKS.indexOf('passed');
}

export function countMarks(checks: readonly PageCheck[]): [Mark, number][] {
  const groups = groupBy(checks, markOf);
  return MARKS.flatMap((mark): [Mark, number][] => (groups.has(mark) ? [[mark, groups.get(mark)?.length ?? 0]] : []));
}
