import { distinct } from '../support/distinct.js';
import { InputError } from '../support/errors.js';
import { sha256 } from '../support/secret.js';
import { metricKey } from './metric-key.js';
import { FORMAT, type MetricRecord, runId, type RunRecord } from './run-record.js';

const MOST_NAMED = 20;

export interface Part {
  folder: string;
  run: RunRecord;
}

/** What the shards of one profile must agree on. */
const TRAITS: Record<string, (run: RunRecord, profile: string) => unknown> = {
  'number of shards': ({ shard }) => shard?.count ?? 'none',
  'split of the spec files': ({ shard }) => shard?.split,
  'selection of checks': ({ selection }) => selection ?? 'all',
  commit: ({ commit }) => commit?.sha,
  'GPU mode': ({ devices }, profile) => devices.find((device) => device.profile === profile)?.gpu,
};

/** Joins runs. Parts that clash are refused; a missing shard makes the result incomplete. */
export function mergeRecords(parts: readonly Part[]): RunRecord {
  const versus = parts.find(({ run }) => run.versus);
  if (versus)
    throw new InputError(
      `${versus.folder} is a run of versus, whose samples mean nothing beside others. Leave it out.`,
    );
  const runs = parts.map(({ run }) => run);
  const profiles = distinct(
    runs.flatMap(({ devices, checks }) => [...devices, ...checks].map(({ profile }) => profile)),
  );
  const gaps = profiles.flatMap((profile) => missingShards(parts, profile));
  refuseDoubledChecks(parts);
  const cutShort = parts.flatMap(({ folder, run }) =>
    run.complete ? [] : `${folder}: ${run.error ?? 'It did not finish.'}`,
  );
  const start = Math.min(...runs.map(({ startedAt }) => Date.parse(startedAt)));
  const end = Math.max(...runs.map(({ startedAt, durationMs = 0 }) => Date.parse(startedAt) + durationMs));
  const startedAt = new Date(start).toISOString().replace(/\.\d+/, '');
  const ids = distinct(runs.flatMap(({ id, parts: own = [] }) => [id, ...own])).sort();
  const commits = distinct(runs.flatMap(({ commit }) => commit?.sha ?? []));
  const notes = [
    ...runs.flatMap((run) => run.notes ?? []),
    ...(commits.length > 1 ? [`The parts are of different commits: ${commits.join(', ')}.`] : []),
  ];
  const only = distinct(
    runs.flatMap((run) => run.only ?? []),
    (focus) => JSON.stringify(focus),
  );
  const machines = runs.flatMap(({ machine }) => machine ?? []);
  const samplings = distinct(
    runs.map(({ sampling }) => sampling),
    (sampling) => JSON.stringify(sampling ?? null),
  );
  return {
    format: FORMAT,
    // The same parts get the same id, so that merging them again does not put them in history twice.
    id: runId(startedAt, sha256(ids.join()).slice(0, 4)),
    startedAt,
    complete: gaps.length + cutShort.length === 0,
    durationMs: end - start,
    error: [...gaps, ...cutShort].join('\n') || undefined,
    notes: notes.length > 0 ? notes : undefined,
    strict: runs.some(({ strict }) => strict),
    selection:
      distinct(runs.flatMap(({ selection }) => selection ?? []))
        .sort()
        .join('; ') || undefined,
    only: only.length > 0 ? only : undefined,
    parts: ids,
    commit: commits.length === 1 ? runs.find(({ commit }) => commit)?.commit : undefined,
    machine: machines[0] && {
      processor: distinct(machines.map(({ processor }) => processor))
        .sort()
        .join(' + '),
      load: Math.max(...machines.map(({ load }) => load)),
    },
    sampling: samplings.length === 1 ? samplings[0] : undefined,
    // Each machine has its own emulator-5554.
    devices: distinct(
      runs.flatMap(({ devices }) => devices),
      (device) => JSON.stringify(device),
    ),
    checks: runs.flatMap(({ checks }) => checks),
    metrics: joinMetrics(runs.flatMap(({ metrics }) => metrics)),
  };
}

function missingShards(all: readonly Part[], profile: string): string[] {
  const parts = all.filter(({ run }) => [...run.devices, ...run.checks].some((held) => held.profile === profile));
  const count = parts.find(({ run }) => run.shard)?.run.shard?.count;
  if (count === undefined) return [];
  for (const [trait, valueOf] of Object.entries(TRAITS)) {
    const known = parts.map(({ folder, run }) => ({ folder, value: valueOf(run, profile) as string | undefined }));
    const [first, ...others] = known.filter(({ value }) => value !== undefined);
    const foreign = others.find(({ value }) => value !== first?.value);
    if (!first || !foreign) continue;
    throw new InputError(
      `${first.folder} and ${foreign.folder} are not shards of one run on ${profile}: they differ in their ${trait} ` +
        `(${first.value} and ${foreign.value}). Give the shards of one run, made with the same flags and --durations.`,
    );
  }
  const folders = new Map<number, string>();
  for (const { folder, run } of parts) {
    const index = run.shard?.index ?? 0;
    if (index > count) throw new InputError(`${folder} is shard ${index} of only ${count}. Leave it out.`);
    const twin = folders.get(index);
    if (twin !== undefined) {
      throw new InputError(
        `Shard ${index}/${count} of ${profile} is given twice: ${twin} and ${folder}. Leave one out.`,
      );
    }
    folders.set(index, folder);
  }
  const missing: number[] = [];
  for (let index = 1; index <= count && missing.length < MOST_NAMED; index++)
    if (!folders.has(index)) missing.push(index);
  return missing.map((index) => `Shard ${index}/${count} of ${profile} is missing, and its checks with it.`);
}

function refuseDoubledChecks(parts: readonly Part[]): void {
  const folders = new Map<string, string>();
  for (const { folder, run } of parts) {
    for (const { id, profile } of run.checks) {
      const twin = folders.get(`${profile} ${id}`);
      if (twin !== undefined) {
        throw new InputError(
          `${id} on ${profile} is given twice: in ${twin} and in ${folder}. Leave one out, or use compare for two runs of the same checks.`,
        );
      }
      folders.set(`${profile} ${id}`, folder);
    }
  }
}

function joinMetrics(metrics: MetricRecord[]): MetricRecord[] {
  const joined = new Map<string, MetricRecord>();
  for (const metric of metrics) {
    const key = `${metric.profile} ${metricKey(metric)}`;
    joined.set(key, { ...metric, samples: [...(joined.get(key)?.samples ?? []), ...metric.samples] });
  }
  return [...joined.values()];
}
