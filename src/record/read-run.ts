import { join } from 'node:path';
import { InputError } from '../support/errors.js';
import { isFile } from '../support/files.js';
import { readJson } from './read-json.js';
import type { RunRecord } from './run-record.js';
import { runSchema } from './run-schema.js';

/** Reads the run.json in a run's folder. */
export function readRun(folder: string): RunRecord {
  const file = join(folder, 'run.json');
  if (!isFile(file)) throw new InputError(`There is no run.json in ${folder}. Give the folder of a run.`);
  return readJson(file, runSchema, 'Restore it, or run the specs again.');
}
