import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import type { z } from 'zod';
import { InputError, messageOf } from '../support/errors.js';
import { decodeText, encodingOf } from '../support/text.js';
import { FORMAT } from './run-record.js';

const MAX_BYTES = 256 * 1024 * 1024;

/** Reads one of our stored files, which is gzipped if its name says so. `remedy` is for one that is damaged. */
export function readJson<T>(file: string, schema: z.ZodType<T>, remedy: string): T {
  if (statSync(file).size > MAX_BYTES) throw new InputError(`${file} is over the limit of 256 MiB.`);
  const damaged = (why: string): InputError => new InputError(`${file} is damaged: ${why}. ${remedy}`);
  let json: unknown;
  try {
    const stored = readFileSync(file);
    const bytes = file.endsWith('.gz') ? gunzipSync(stored, { maxOutputLength: MAX_BYTES }) : stored;
    if (encodingOf(bytes) === 'utf-8' && !isUtf8(bytes)) throw new Error('it is neither UTF-8 nor UTF-16');
    json = JSON.parse(decodeText(bytes));
  } catch (error) {
    throw damaged(messageOf(error));
  }
  const format = (json as { format?: unknown } | null)?.format;
  if (typeof format === 'number' && format > FORMAT) {
    throw new InputError(
      `${file} has format ${format}, and this droidproof reads up to ${FORMAT}. Upgrade droidproof.`,
    );
  }
  const { data, error } = schema.safeParse(json);
  if (!error) return data;
  const [issue] = error.issues;
  throw damaged(`${issue?.path.join('.') || 'the document'}: ${issue?.message}`);
}
