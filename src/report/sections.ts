// What the terminal and summary.md say of a run, as plain text.

import { distinct } from '../support/distinct.js';
import {
  counted,
  describeBase,
  describeCheckChange,
  describeMetricChanges,
  describeStamp,
  describeTally,
  FEW_METRICS,
} from './change-wording.js';
import type { Findings } from '../regression/findings.js';
import { describeKnown, whyKnown } from './known-wording.js';
import { levelDifferences } from './level-differences.js';
import {
  type CheckRecord,
  type Evidence,
  hasRun,
  isFlaky,
  isKnownFailure,
  type RunRecord,
} from '../record/run-record.js';
import { describeContests, describeVersus } from './versus-wording.js';
import {
  describeAttempts,
  describeCalibration,
  describeDeviceRecord,
  describeFocus,
  describeObservation,
  describeSamples,
  EVIDENCE_MEANINGS,
  fullName,
} from './wording.js';

const MOST_LISTED = 15;
const REASON_LINES = 8;

/** The first line of an entry says what it is, and any others are detail. */
export type Section = [label: string, entries: string[]];

export function sectionsOf(findings: Findings): Section[] {
  const { run, comparison } = findings;
  const retried = run.checks.filter(({ attempts = [] }) => attempts.length > 0);
  const tries = (check: CheckRecord): string =>
    `${check.id}${onProfile(run, check.profile)} ${describeAttempts(check)}`;
  const flaky = new Set(retried.filter(isFlaky).map(({ id, profile }) => `${profile} ${id}`));
  const changes = (comparison?.checks ?? []).filter(
    ({ id, profile, kind }) => kind !== 'flaky' || !flaky.has(`${profile} ${id}`),
  );
  return listed([
    ['Problems', [...(run.error ? [run.error] : []), ...problems(findings)]],
    ...knownSections(run),
    ['Left out', (run.only ?? []).map(describeFocus)],
    ['Flaky', retried.filter(isFlaky).map(tries)],
    ['Retried', retried.filter((check) => !isFlaky(check)).map(tries)],
    ['Changes', changes.map((change) => describeCheckChange(change, onProfile(run, change.profile)))],
    ['Levels', levels(run)],
    ...comparisonSections(findings),
    ['Surprises', surprises(run)],
    ['Notes', notes(run)],
    ['Device', [...new Set(run.devices.map((device) => `${device.profile}: ${describeDeviceRecord(device)}`))]],
    ['Pace', calibrations(run)],
    ['Evidence', evidence(run)],
  ]);
}

function comparisonSections(findings: Findings): Section[] {
  const { run, comparison } = findings;
  if (!comparison) return metricSections(findings);
  if (run.versus) {
    return [
      ['Metrics', describeContests(comparison)],
      ['Versus', describeVersus(run.versus, comparison)],
    ];
  }
  return [
    ...metricSections(findings),
    ['History', [`against ${describeBase(comparison)}`, describeTally(comparison), ...comparison.unlike]],
  ];
}

/** Leaves out empty sections, and cuts long ones short. */
export function listed(sections: Section[], most = MOST_LISTED): Section[] {
  return sections
    .filter(([, entries]) => entries.length > 0)
    .map(([label, all]) => [label, all.length > most ? [...all.slice(0, most), `and ${all.length - most} more`] : all]);
}

/** Checks that broke for one reason are listed together. */
function problems({ run, trends }: Findings): string[] {
  const order = ['failed', 'broken', 'inconclusive'];
  const groups = new Map<string, { first: CheckRecord; count: number }>();
  const checks = run.checks.filter((check) => !isKnownFailure(check));
  for (const [index, check] of order.flatMap((status) => checks.filter((one) => one.status === status)).entries()) {
    const key = check.status === 'broken' ? `${check.profile} ${check.reason}` : String(index);
    const { first = check, count = 0 } = groups.get(key) ?? {};
    groups.set(key, { first, count: count + 1 });
  }
  const firstFailures = new Map(
    trends?.failures.map(({ id, profile, run: index }) => [`${profile} ${id}`, trends.runs[index]]),
  );
  return [...groups.values()].map(({ first, count }) => {
    const what = count > 1 ? `${first.id} and ${count - 1} more` : fullName(first);
    const since = firstFailures.get(`${first.profile} ${first.id}`);
    const when = since && since !== trends?.runs.at(-1) ? `, since ${describeStamp(since)}` : '';
    const reason = (first.reason ?? '').split('\n').filter(Boolean).slice(0, REASON_LINES);
    const details = [...(describeKnown(first)?.split('\n') ?? []), ...reason];
    return [
      `${first.status}: ${what}${onProfile(run, first.profile)}${when}`,
      ...details.map((line) => `  ${line}`),
    ].join('\n');
  });
}

/** A failure that is not the known one is among the problems. */
export function knownSections(run: RunRecord): Section[] {
  const name = (check: CheckRecord): string => `${check.id}${onProfile(run, check.profile)}`;
  const gone = run.checks.flatMap((check) => (check.wasKnown ? `${name(check)}: ${describeKnown(check)}` : []));
  const failing = run.checks.flatMap((check) =>
    check.known ? `${name(check)} failed, as is known: ${whyKnown(check.known)}` : [],
  );
  return [
    ['Passes', gone],
    ['Known', failing],
  ];
}

/** Leaves out a note, `DEVICE: what happened`, when the checks that it broke give that as their reason. */
function notes({ notes: all = [], checks }: RunRecord): string[] {
  const reasons = distinct(checks.flatMap(({ status, reason }) => (status === 'broken' && reason) || []));
  return all.filter((note) => {
    const event = /: (.+)/s.exec(note)?.[1];
    return !event || !reasons.some((reason) => reason.endsWith(`. ${event}`));
  });
}

/** A line for each check that ends differently by API level. Those that are only skipped on some are counted. */
function levels(run: RunRecord): string[] {
  const differences = levelDifferences(run);
  if (!differences) return [];
  const lines = differences.flatMap(({ kind, variants }) => {
    const endings = variants
      .filter(({ check }) => check.status !== 'skipped')
      .map(({ where, check }) => {
        const seen = check.status === 'observed' ? distinct(check.observations?.map(({ actual }) => actual) ?? []) : [];
        return `${check.status}${seen.length > 0 ? ` (${seen.join(', ')})` : ''} on ${where}`;
      });
    return kind === 'result' ? `${variants[0]?.check.id}: ${endings.join('; ')}` : [];
  });
  const skipped = differences.filter(({ kind }) => kind === 'reach').length;
  return [
    `${counted(lines.length, 'check')} ended differently by level, and ${skipped} more ran on only some`,
    ...lines,
  ];
}

/** What moved comes first. With nothing to compare them with, a few metrics are given as they are. */
function metricSections({ run, comparison }: Findings): Section[] {
  if (!comparison?.compared.metrics) {
    const each = run.metrics.map(
      (metric) => `${metric.name}${onProfile(run, metric.profile)}: ${describeSamples(metric)}`,
    );
    return [['Metrics', each.length <= FEW_METRICS ? each : [`${counted(each.length, 'metric')} in the report`]]];
  }
  const { moved, unchanged, undecided } = describeMetricChanges(comparison.metrics, ({ profile }) =>
    onProfile(run, profile),
  );
  return [
    ['Metrics', moved.length > 0 ? moved : ['none was seen to move']],
    ['Steady', unchanged],
    ['Undecided', undecided],
  ];
}

/** Observed values that are not any of those expected. */
function surprises(run: RunRecord): string[] {
  return run.checks.flatMap(({ id, profile, observations = [] }) =>
    observations
      .filter(({ actual, expected }) => expected !== 'anything' && !expected.split(', or ').includes(actual))
      .map((observation) => `${id}${onProfile(run, profile)} ${describeObservation(observation)}`),
  );
}

function calibrations(run: RunRecord): string[] {
  return run.devices.flatMap(({ id, profile, calibration }) => {
    const hasCopies = run.devices.some((other) => other.profile === profile && other.id !== id);
    const name = run.devices.length === 1 ? '' : `${profile}${hasCopies ? ` (${id})` : ''}: `;
    return calibration ? name + describeCalibration(calibration) : [];
  });
}

function evidence({ checks }: RunRecord): string[] {
  const ran = checks.filter(hasRun);
  return (Object.keys(EVIDENCE_MEANINGS) as Evidence[]).flatMap((kind) => {
    const count = ran.filter((check) => check.evidence === kind).length;
    return count > 0 ? [`${count} ${kind}: ${EVIDENCE_MEANINGS[kind]}`] : [];
  });
}

export function onProfile({ devices }: RunRecord, profile: string): string {
  return devices.some((device) => device.profile !== profile) ? ` [${profile}]` : '';
}
