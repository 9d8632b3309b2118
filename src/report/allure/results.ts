import { randomUUID } from 'node:crypto';
import { copyFileSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { escapeHtml } from '../../support/text.js';
import { CATEGORIES, traceWithCategory } from './categories.js';
import { ALLURE_STATUSES, historyIdOf, writeAllureHistory } from './history.js';
import type { Findings } from '../../regression/findings.js';
import { fileInRun } from '../../record/run-files.js';
import {
  type CheckRecord,
  hasRun,
  isFlaky,
  isKnownFailure,
  type MetricRecord,
  type RunRecord,
} from '../../record/run-record.js';
import { describeKnown } from '../known-wording.js';
import { messageAsTest, statusAsTest, testCasesOf } from '../test-cases.js';
import {
  describeDeviceRecord,
  describeFocus,
  describeObservation,
  describeSamples,
  EVIDENCE_MEANINGS,
  fullName,
} from '../wording.js';

/** Writes a run as the result files that Allure reads. */
export function writeAllureResults({ run, folder, history = [], comparison }: Findings, results: string): void {
  const write = (check: CheckRecord, start: number, metrics: MetricRecord[] = []): void => {
    const attachments = [...copyAttachments(check, folder, results), ...attachMetrics(metrics, results)];
    const uuid = randomUUID();
    writeFileSync(
      join(results, `${uuid}-result.json`),
      JSON.stringify({ uuid, ...resultOf(check, start, metrics), attachments }),
    );
  };
  for (const check of testCasesOf(run, comparison)) {
    let start = Date.parse(check.startedAt ?? run.startedAt);
    write(
      check,
      start,
      run.metrics.filter((metric) => metric.check === check.id && metric.profile === check.profile),
    );
    // Of results with one identity, Allure takes the last to start as the outcome, and the others as its retries.
    for (const attempt of check.attempts?.toReversed() ?? []) {
      start = Math.min(start - 1, attempt.startedAt ? Date.parse(attempt.startedAt) : Infinity);
      const { id, title, profile, suite, evidence } = check;
      write({ id, title, profile, suite, evidence, ...attempt }, start);
    }
  }
  writeAllureHistory(run, history, results);
  const executor = { name: 'droidproof', buildName: run.id, buildOrder: history.length + 1 };
  writeFileSync(join(results, 'executor.json'), JSON.stringify(executor));
  writeFileSync(join(results, 'categories.json'), JSON.stringify(CATEGORIES));
  writeFileSync(join(results, 'environment.properties'), environment(run));
}

function resultOf(check: CheckRecord, start: number, metrics: MetricRecord[]): object {
  const [suite = 'Checks', ...subSuites] = check.suite ?? [];
  const notes = [
    ...(describeKnown(check)?.split('\n') ?? []),
    ...(hasRun(check) ? [`Evidence is ${check.evidence}: ${EVIDENCE_MEANINGS[check.evidence]}.`] : []),
    ...(check.observations ?? []).map((observation) => `Observed, not judged. ${describeObservation(observation)}`),
    ...metrics.map((metric) => `${metric.name}: ${describeSamples(metric)}`),
  ];
  const labels = [
    ['parentSuite', suite],
    ['suite', subSuites.join(' ')],
    ['feature', suite],
    ['host', check.profile],
    ['thread', check.device],
    ['tag', check.evidence],
    ['tag', check.status === 'observed' || check.status === 'inconclusive' ? check.status : ''],
    ['tag', check.known ? 'known failure' : check.unlikeKnown ? 'not the known failure' : ''],
    ['tag', check.wasKnown ? 'known to fail, but passed' : ''],
  ];
  return {
    name: fullName(check),
    fullName: check.id,
    historyId: historyIdOf(check),
    status: ALLURE_STATUSES[statusAsTest(check)],
    statusDetails: {
      message: messageAsTest(check),
      trace: traceWithCategory(check),
      flaky: isFlaky(check),
      known: isKnownFailure(check),
    },
    descriptionHtml: notes.map((note) => `<p>${escapeHtml(note)}</p>`).join(''),
    start,
    stop: start + Math.round(check.durationMs),
    parameters: [{ name: 'profile', value: check.profile }],
    labels: labels.filter(([, value]) => value).map(([name, value]) => ({ name, value })),
  };
}

function copyAttachments({ attachments = [] }: CheckRecord, runFolder: string, results: string): object[] {
  return attachments.flatMap(({ name, type, path }) => {
    const file = fileInRun(runFolder, path);
    if (file === undefined) return [];
    const source = `${randomUUID()}-attachment${extname(file)}`;
    copyFileSync(file, join(results, source));
    return [{ name, type, source }];
  });
}

function attachMetrics(metrics: MetricRecord[], results: string): object[] {
  if (metrics.length === 0) return [];
  const quote = (cell: string): string => `"${cell.replaceAll('"', '""')}"`;
  const rows = metrics.map(({ name, unit, better, samples }) => [
    name,
    unit,
    better,
    samples.map((value) => Number(value.toPrecision(4))).join(' '),
  ]);
  const source = `${randomUUID()}-attachment.csv`;
  writeFileSync(
    join(results, source),
    [['metric', 'unit', 'better', 'samples'], ...rows].map((row) => row.map(quote).join(',')).join('\n'),
  );
  return [{ name: 'metrics', type: 'text/csv', source }];
}

function environment({ id, commit, selection, machine, notes = [], only = [], devices }: RunRecord): string {
  const escape = (text: string): string =>
    text.replace(/[^\w.,()-]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const facts = { run: id, commit: commit?.sha, branch: commit?.branch, selection, processor: machine?.processor };
  const entries = new Map([
    ...Object.entries(facts),
    ...devices.map((device) => [device.profile, describeDeviceRecord(device)] as const),
    ...[...only.map(describeFocus), ...notes].map((note, index) => [`note ${index + 1}`, note] as const),
  ]);
  return [...entries].map(([name, value]) => (value ? `${escape(name)}=${escape(value)}\n` : '')).join('');
}
