import { z } from 'zod';
import { sum } from '../../measure/statistics.js';
import { metricKey, type MetricName } from '../../record/metric-key.js';
import { distinct } from '../../support/distinct.js';
import {
  type CheckRecord,
  type Evidence,
  FORMAT,
  isFlaky,
  type RunRecord,
  type Status,
} from '../../record/run-record.js';
import { deviceSchema, metricSchema, referenceSchema, runSchema } from '../../record/run-schema.js';

export const STATUS_LETTERS: Record<Status, string> = {
  passed: 'p',
  failed: 'f',
  broken: 'b',
  skipped: 's',
  observed: 'o',
  inconclusive: 'i',
};
export const EVIDENCE_LETTERS: Record<Evidence, string> = { device: 'd', aosp: 'a', modelled: 'm' };
export const KNOWN_LETTERS = { known: 'k', unlikeKnown: 'u' } as const;
const ABSENT = '-';

const text = z.string();

/** A run as history keeps it. Names are listed once, and each profile has a value for each, in the same order. */
export const entrySchema = z.object({
  ...runSchema.pick({
    format: true,
    id: true,
    startedAt: true,
    durationMs: true,
    shard: true,
    selection: true,
    parts: true,
    commit: true,
    machine: true,
    sampling: true,
  }).shape,
  deviceCount: z.number().optional(),
  checks: z.array(text),
  metrics: z.array(metricSchema.omit({ profile: true, samples: true })),
  observations: z.array(z.tuple([text, text])),
  files: z.array(text),
  profiles: z.array(
    z.object({
      ...deviceSchema.pick({ kind: true, apiLevel: true, gpu: true, fingerprint: true }).partial().shape,
      name: text,
      /** A letter for each check; a capital if it failed first. */
      statuses: text.regex(/^[pfbsoiPO-]*$/),
      evidence: text.regex(/^[dam-]*$/),
      /** A letter for each check that has a known failure and failed. Absent if none did. */
      known: text.regex(/^[ku-]*$/).optional(),
      samples: z.array(z.array(z.number())),
      /** By the id of the check. */
      references: z.record(text, referenceSchema).optional(),
      observed: z.array(text.nullable()),
      fileMs: z.array(z.number().nullable()),
    }),
  ),
});

export type ProfileEntry = z.infer<typeof entrySchema>['profiles'][number];

type Head =
  'format' | 'id' | 'startedAt' | 'durationMs' | 'shard' | 'selection' | 'parts' | 'commit' | 'machine' | 'sampling';

export interface HistoryEntry extends Pick<RunRecord, Head> {
  deviceCount?: number;
  checks: string[];
  metrics: MetricName[];
  observations: [check: string, name: string][];
  files: string[];
  profiles: ProfileEntry[];
}

export function toEntry(run: RunRecord): HistoryEntry {
  const { id, startedAt, durationMs, shard, selection, parts, commit, machine, sampling } = run;
  const observed = run.checks.flatMap((check) =>
    (check.observations ?? []).map(({ name }): [string, string] => [check.id, name]),
  );
  const names = {
    checks: [...new Set(run.checks.map((check) => check.id))],
    metrics: distinct(run.metrics, metricKey).map(({ name, unit, better, check, usualDrift, step }) => ({
      ...{ name, unit, better, check },
      ...(usualDrift && { usualDrift }),
      ...(step && { step }),
    })),
    observations: distinct(observed, (pair) => pair.join('\n')),
    files: [...new Set(run.checks.flatMap(({ file }) => file ?? []))],
  };
  const profiles = [...new Set([...run.checks, ...run.metrics].map(({ profile }) => profile))];
  const head = { id, startedAt, durationMs, shard, selection, parts, commit, machine, sampling };
  return {
    format: FORMAT,
    ...head,
    deviceCount: run.devices.length,
    ...names,
    profiles: profiles.map((name) => profileEntry(run, name, names)),
  };
}

function profileEntry(
  run: RunRecord,
  name: string,
  names: Pick<HistoryEntry, 'checks' | 'metrics' | 'observations' | 'files'>,
): ProfileEntry {
  const ours = <T extends { profile: string }>(all: T[]): T[] => all.filter(({ profile }) => profile === name);
  const [devices, checks, metrics] = [ours(run.devices), ours(run.checks), ours(run.metrics)];
  const byId = new Map(checks.map((check) => [check.id, check]));
  const letters = (letterOf: (check: CheckRecord) => string): string =>
    names.checks.map((id) => (byId.has(id) ? letterOf(byId.get(id)!) : ABSENT)).join('');
  const known = letters((check) =>
    check.known ? KNOWN_LETTERS.known : check.unlikeKnown ? KNOWN_LETTERS.unlikeKnown : ABSENT,
  );
  const shared = (key: 'gpu' | 'fingerprint'): string | undefined =>
    [...new Set(devices.flatMap((device) => device[key] ?? []))].sort().join(' and ') || undefined;
  const references = checks.flatMap(({ id, reference }) => (reference ? [[id, reference] as const] : []));
  return {
    name,
    kind: devices[0]?.kind,
    apiLevel: devices[0]?.apiLevel,
    gpu: shared('gpu'),
    fingerprint: shared('fingerprint'),
    statuses: letters((check) => STATUS_LETTERS[check.status][isFlaky(check) ? 'toUpperCase' : 'toLowerCase']()),
    evidence: letters(({ evidence }) => EVIDENCE_LETTERS[evidence]),
    ...(/[^-]/.test(known) && { known }),
    samples: names.metrics.map((metric) =>
      metrics.filter((own) => metricKey(own) === metricKey(metric)).flatMap(({ samples }) => samples.map(shortened)),
    ),
    ...(references.length > 0 && { references: Object.fromEntries(references) }),
    observed: names.observations.map(([id, value]) => {
      const seen = byId.get(id)?.observations?.filter((observation) => observation.name === value) ?? [];
      return seen.length > 0 ? seen.map(({ actual }) => actual).join('; ') : null;
    }),
    fileMs: names.files.map((path) => {
      const held = checks.filter(({ file }) => file === path);
      const isTimed = held.length > 0 && held.every(({ status }) => status !== 'broken');
      return isTimed ? Math.round(sum(held.map(({ durationMs }) => durationMs))) : null;
    }),
  };
}

function shortened(value: number): number {
  return Math.abs(value) < 1e6 ? Number(value.toPrecision(7)) : value;
}
