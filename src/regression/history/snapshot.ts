import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { z } from 'zod';
import { writeAtomically } from '../../support/files.js';
import type { SmallestChange } from '../compare/smallest-change.js';
import { readJson } from '../../record/read-json.js';
import { fileInRun } from '../../record/run-files.js';
import { FORMAT } from '../../record/run-record.js';
import { entrySchema, type HistoryEntry } from './entry.js';

const FILE = 'history.json.gz';

const snapshotSchema = z.object({
  format: z.literal(FORMAT),
  smallestChanges: z.array(z.object({ metric: z.string().optional(), share: z.number().nonnegative() })),
  runs: z.array(entrySchema),
});

/** History as one run saw it. It is kept in the run's folder, whose reports can then be rebuilt anywhere. */
export interface Snapshot {
  format: typeof FORMAT;
  smallestChanges: SmallestChange[];
  runs: HistoryEntry[];
}

/** The earlier runs that bear on a run: whole ones, and those with its own selection, on its own profiles. */
export function runsBefore(run: HistoryEntry, history: readonly HistoryEntry[]): HistoryEntry[] {
  const replaced = new Set([run.id, ...[run, ...history].flatMap(({ parts = [] }) => parts)]);
  const profiles = new Set(run.profiles.map(({ name }) => name));
  return history
    .filter(({ id, startedAt }) => !replaced.has(id) && Date.parse(startedAt) <= Date.parse(run.startedAt))
    .filter(({ selection }) => selection === undefined || selection === run.selection)
    .map((earlier) => ({ ...earlier, profiles: earlier.profiles.filter(({ name }) => profiles.has(name)) }))
    .filter((earlier) => earlier.profiles.length > 0);
}

export function writeSnapshot(folder: string, snapshot: Snapshot): void {
  writeAtomically(join(folder, FILE), gzipSync(JSON.stringify(snapshot), { level: 3 }));
}

export function readSnapshot(folder: string): Snapshot | undefined {
  const file = fileInRun(folder, FILE);
  const remedy = 'Restore it, or delete it for reports without history.';
  return file === undefined ? undefined : readJson(file, snapshotSchema, remedy);
}
