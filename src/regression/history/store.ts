// History is a folder with one file for each run. No file is ever changed, so runs need no lock.

import { existsSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { basename, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { messageOf } from '../../support/errors.js';
import { entriesOf, isFile, writeAtomically } from '../../support/files.js';
import { readJson } from '../../record/read-json.js';
import { entrySchema, type HistoryEntry } from './entry.js';

export const DEFAULT_KEPT_RUNS = 200;
const DRAFT = /^\d{8}-\d{6}-\w+\.json\.\d+\.tmp$/;
const DRAFT_LIFE_MS = 3_600_000;

export interface History {
  /** Oldest first. */
  runs: HistoryEntry[];
  /** Why each file that could not be read was not. */
  problems: string[];
}

/** A run that goes under reports/ keeps its history there. One that goes elsewhere has it only where it is told to. */
export function historyFolder({ history, out }: { history?: string | false; out?: string }): string | undefined {
  if (history !== undefined) return history === false ? undefined : resolve(history);
  const within = relative('reports', out ?? join('reports', 'new'));
  const isUnderReports = !isAbsolute(within) && !['', '..', 'history'].includes(within.split(sep)[0] ?? '');
  return isUnderReports ? resolve('reports', 'history') : undefined;
}

export function readHistory(folder: string): History {
  const [byId, problems] = [new Map<string, HistoryEntry>(), [] as string[]];
  for (const file of entriesOf(folder).filter((path) => path.endsWith('.json') && isFile(path))) {
    try {
      const entry = readJson(file, entrySchema, 'Restore it or delete it.');
      if (basename(file) === fileName(entry)) byId.set(entry.id, entry);
      else problems.push(`${file} holds the run ${entry.id}. Rename it to ${fileName(entry)}, or delete it.`);
    } catch (error) {
      // Another run may have pruned it meanwhile.
      if (existsSync(file)) problems.push(messageOf(error));
    }
  }
  return { runs: inOrder([...byId.values()]), problems };
}

export function inOrder<T extends { startedAt: string }>(runs: readonly T[]): T[] {
  return runs.toSorted((a, b) => Date.parse(a.startedAt) - Date.parse(b.startedAt));
}

/**
 * Adds a run, and removes the oldest of the `known` ones past the limit. Partial runs are counted apart, so that a day
 * of --grep does not push out the whole runs.
 */
export function addToHistory(folder: string, entry: HistoryEntry, known: HistoryEntry[], keptRuns: number): void {
  mkdirSync(folder, { recursive: true });
  const file = join(folder, fileName(entry));
  if (!existsSync(file)) writeAtomically(file, `${JSON.stringify(entry)}\n`);
  const isWhole = ({ selection }: HistoryEntry): boolean => selection === undefined;
  const peers = known.filter((run) => run.id !== entry.id && isWhole(run) === isWhole(entry));
  const old = inOrder([...peers, entry]).slice(0, -keptRuns);
  for (const path of [...old.map((run) => join(folder, fileName(run))), ...entriesOf(folder).filter(isAbandoned)]) {
    rmSync(path, { force: true });
  }
}

function fileName({ id }: HistoryEntry): string {
  return `${id.replace(/[^\w-]/g, '_')}.json`;
}

/** A draft that a killed run left behind. */
function isAbandoned(path: string): boolean {
  if (!DRAFT.test(basename(path))) return false;
  return Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity) > DRAFT_LIFE_MS;
}
