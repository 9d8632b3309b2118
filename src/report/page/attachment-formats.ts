import { z } from 'zod';
import type { BufferingTimeline } from '../../measure/media/buffering.js';
import type { FrameTimeline, VideoStrip } from '../../measure/frames/timelines.js';
import type { SoundTimeline } from '../../measure/sound/sound-timeline.js';

const PNG_PREFIX = 'data:image/png;base64,';
/** Past any date since 1970, and short of what would stop a chart from finding its ticks. */
const LONGEST_MS = 1e13;

const time = z.number().min(-LONGEST_MS).max(LONGEST_MS);
const duration = time.min(0);
const frameNumbers = z.array(z.int());
const points = z.array(z.object({ timeMs: time, mediaMs: time }));
const hertz = z.number().min(0.001).max(1e9);
const png = z
  .string()
  .startsWith(PNG_PREFIX)
  .transform((uri) => Buffer.from(uri.slice(PNG_PREFIX.length), 'base64'));

export const frameTimeline = z.object({
  frames: z.array(
    z.object({
      startMs: time.optional(),
      totalMs: duration,
      budgetMs: duration.optional(),
      stagesMs: z.record(z.string(), duration).optional(),
      stack: z.array(z.string()).optional(),
    }),
  ),
}) satisfies z.ZodType<FrameTimeline>;

export const videoStrip = z.object({
  frames: z.int().positive(),
  fps: z.number().positive(),
  dropped: frameNumbers,
  repeated: frameNumbers,
  outOfOrder: frameNumbers,
  torn: frameNumbers,
}) satisfies z.ZodType<VideoStrip>;

export const bufferingTimeline = z.object({
  downloaded: points,
  played: points,
  preparedMs: time,
  stalls: z.array(z.object({ fromMs: time, toMs: time })),
}) satisfies z.ZodType<BufferingTimeline>;

export const soundTimeline = z.object({
  points: z.array(z.object({ ms: time, levelDb: z.number().optional(), hertz: hertz.optional() })),
  notes: z
    .array(
      z
        .object({ fromMs: time, toMs: time, hertz })
        .refine((note) => note.toMs >= note.fromMs, 'it ends before it begins'),
    )
    .optional(),
  marks: z.array(z.object({ ms: time, label: z.string() })).optional(),
}) satisfies z.ZodType<SoundTimeline>;

export const pictureDifference = z.object({ expected: png, actual: png, diff: png.optional() });
