import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf } from '../support/errors.js';
import { isFile } from '../support/files.js';
import { decodeText } from '../support/text.js';
import { FORMAT, type RunRecord, STATUSES } from './run-record.js';

const MAX_BYTES = 256 * 1024 * 1024;

const text = z.string();
const time = text.refine((value) => !Number.isNaN(Date.parse(value)), 'expected a date and time');

// Loose, so that fields which a later release adds are kept.
const runSchema = z.looseObject({
  format: z.literal(FORMAT),
  id: text,
  startedAt: time,
  complete: z.boolean(),
  durationMs: z.number().optional(),
  error: text.optional(),
  devices: z.array(
    z.looseObject({
      id: text,
      profile: text,
      kind: z.enum(['host', 'emulator', 'phone', 'remote']),
      apiLevel: z.number(),
      model: text.optional(),
      fingerprint: text.optional(),
      faults: z.array(text).optional(),
    }),
  ),
  checks: z.array(
    z.looseObject({
      id: text,
      title: text,
      profile: text,
      device: text,
      status: z.enum(STATUSES),
      evidence: z.enum(['device', 'aosp', 'modelled']),
      durationMs: z.number(),
      reason: text.optional(),
      suite: z.array(text).optional(),
      file: text.optional(),
      startedAt: time.optional(),
      apiLevels: text.optional(),
      trace: text.optional(),
      observations: z.array(z.looseObject({ name: text, actual: text, expected: text })).optional(),
      attachments: z.array(z.looseObject({ name: text, type: text, path: text })).optional(),
    }),
  ),
  metrics: z.array(
    z.looseObject({
      name: text,
      profile: text,
      unit: text,
      better: z.enum(['lower', 'higher']),
      samples: z.array(z.number()),
      check: text.optional(),
    }),
  ),
}) satisfies z.ZodType<RunRecord>;

/** Reads the run.json in a run's folder. */
export function readRun(folder: string): RunRecord {
  const file = join(folder, 'run.json');
  if (!isFile(file)) throw new InputError(`There is no run.json in ${folder}. Give the folder of a run.`);
  if (statSync(file).size > MAX_BYTES) throw new InputError(`${file} is over the limit of 256 MiB.`);
  const damaged = (why: string): InputError =>
    new InputError(`${file} is damaged: ${why}. Restore it, or run the specs again.`);
  let json: unknown;
  try {
    json = JSON.parse(decodeText(readFileSync(file)));
  } catch (error) {
    throw damaged(messageOf(error));
  }
  const format = (json as { format?: unknown } | null)?.format;
  if (typeof format === 'number' && format > FORMAT) {
    throw new InputError(
      `${file} has format ${format}, and this droidproof reads up to ${FORMAT}. Upgrade droidproof.`,
    );
  }
  const { data, error } = runSchema.safeParse(json);
  if (data) return data;
  const [issue] = error.issues;
  throw damaged(`${issue?.path.join('.') || 'the document'}: ${issue?.message}`);
}
