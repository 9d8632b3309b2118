import { z } from 'zod';
import { FORMAT, type RunRecord, STATUSES } from './run-record.js';

// Every object is loose, so that fields which a later release adds are kept.

const text = z.string();
const time = text
  .refine((value) => /^\d{4}-\d\d-\d\d/.test(value) && !Number.isNaN(Date.parse(value)), 'expected a date and time')
  .meta({ format: 'date-time' });
const attachments = z.array(
  z.looseObject({
    name: text,
    type: text.describe('A media type'),
    path: text.describe("Relative to the run's folder, with forward slashes"),
  }),
);

export const deviceSchema = z.looseObject({
  id: text,
  profile: text.describe('Names interchangeable devices, and is the same from run to run'),
  kind: z.enum(['host', 'emulator', 'phone', 'remote']),
  apiLevel: z.number(),
  model: text.optional(),
  fingerprint: text.optional(),
  faults: z.array(text).optional().describe('Injected with --fault'),
  gpu: text.optional().describe("The emulator's -gpu mode, where the run started it"),
  choice: text.optional().describe('The value of --device that asks for a device like it'),
  ownApp: z.boolean().optional().describe('A project opened the session itself, under OwnAppService'),
  calibration: z
    .looseObject({
      refreshMs: z.number().describe("The display's interval"),
      frameMs: z.number().describe("The time within which 85% of a plain animation's frames follow the one before"),
      readBackFrameMs: z.number().optional().describe('The same for a TextureView whose every frame is read back'),
      callMs: z.number().describe('A round trip to the fixture'),
    })
    .optional()
    .describe('How fast it was, if a check needed to know'),
});

const attemptSchema = z.looseObject({
  device: text,
  status: z.enum(STATUSES),
  durationMs: z.number(),
  reason: text.optional().describe('Given for every status but passed and observed'),
  startedAt: time.optional(),
  trace: text.optional(),
  attachments: attachments.optional(),
});

export const referenceSchema = z.record(text, z.array(z.number()));

const knownSchema = z.looseObject({ reason: text.describe('From known-failures.json. It may be empty') });

const checkSchema = z.looseObject({
  id: text,
  title: text,
  profile: text,
  evidence: z.enum(['device', 'aosp', 'modelled']),
  ...attemptSchema.shape,
  suite: z.array(text).optional().describe('The titles of the describe blocks around it'),
  file: text.optional(),
  apiLevels: text.optional().describe('The levels that it applies to, in words, if not all'),
  expectedByLevel: z.array(text).optional().describe('The values that byApi chose for it, in words'),
  observations: z.array(z.looseObject({ name: text, actual: text, expected: text })).optional(),
  reference: referenceSchema
    .optional()
    .describe("If it took samples: the milliseconds that each kind of the fixture's reference work took as it ended"),
  attempts: z.array(attemptSchema).optional().describe('Its other tries, in the order of their ending'),
  statement: text.optional().describe('The line of its spec file at which it failed, as text'),
  known: knownSchema.optional().describe('It failed as known-failures.json says, and does not fail the run'),
  unlikeKnown: knownSchema
    .extend({ difference: text })
    .optional()
    .describe('It has a known failure, and failed in another way'),
  wasKnown: knownSchema.optional().describe('It has a known failure, and passed'),
});

export const metricSchema = z.looseObject({
  name: text,
  profile: text,
  unit: text,
  better: z.enum(['lower', 'higher']),
  samples: z.array(z.number()).describe('One for each iteration'),
  usualDrift: z.number().optional().describe('Its usual deviation from run to run, as a share'),
  step: z.number().optional().describe('How far apart its values lie, if it moves in steps'),
  check: text.optional().describe('The id of the check that measured it'),
  perProcess: z
    .array(z.int().min(1))
    .optional()
    .describe("Under versus, how many of the samples each process gave, in order. The other side's pair with these"),
});

export const runSchema = z.looseObject({
  format: z.literal(FORMAT),
  id: text,
  startedAt: time,
  complete: z.boolean().describe('Every planned check was reached'),
  durationMs: z.number().optional(),
  error: text.optional().describe('Why the run ended early'),
  notes: z.array(text).optional().describe('What happened to devices on the way'),
  strict: z.boolean().optional().describe('An inconclusive check fails the run, as does a known failure that passes'),
  shard: z
    .looseObject({
      index: z.int().min(1),
      count: z.int().min(1),
      split: text.optional().describe('The same in every shard that belongs with this one'),
    })
    .optional(),
  selection: text.optional().describe('What narrowed the run to some of the checks, apart from a shard'),
  only: z
    .array(z.looseObject({ file: text, leftOut: z.array(text).describe('The ids of the checks that it left out') }))
    .optional()
    .describe('The spec files that have .only'),
  parts: z.array(text).optional().describe('The ids of the runs that it was merged from'),
  commit: z
    .looseObject({
      sha: text,
      branch: text.optional(),
      dirty: z.boolean().optional().describe('Tracked files had been changed since'),
    })
    .optional()
    .describe('Of the working folder'),
  machine: z
    .looseObject({
      processor: text,
      load: z.number().describe('The share of all cores that other programs were using just after the run'),
    })
    .optional(),
  sampling: z
    .looseObject({
      iterations: z.number(),
      budgetMs: z.number().describe('The time in each check that cheap rounds could fill with more samples'),
    })
    .optional()
    .describe('How many samples it asked for'),
  versus: z
    .looseObject({
      base: text.describe('A profile'),
      candidate: text.describe('A profile'),
      timeLimitMs: z.number().describe('For the turns, which follow the checks'),
      sampledMs: z.number().optional().describe('How long they took'),
      outOfTime: z.array(text).optional().describe('The metrics that were still undecided when they ended'),
      smallestChanges: z.array(z.looseObject({ metric: text.optional(), share: z.number().positive() })).optional(),
    })
    .optional()
    .describe('Two devices were measured in turns'),
  devices: z.array(deviceSchema),
  checks: z.array(checkSchema),
  metrics: z.array(metricSchema),
}) satisfies z.ZodType<RunRecord>;

/** What run.schema.json holds. */
export function runJsonSchema(): object {
  return z.toJSONSchema(runSchema.meta({ title: "droidproof's run.json" }));
}
