import { realpathSync } from 'node:fs';
import { compareRuns } from '../regression/compare/compare-runs.js';
import type { ProfilePair } from '../regression/compare/pairing.js';
import { type SmallestChange, whyUnused } from '../regression/compare/smallest-change.js';
import { toEntry } from '../regression/history/entry.js';
import { readRun } from '../record/read-run.js';
import type { RunRecord, Versus } from '../record/run-record.js';
import { formatComparison } from '../report/summary.js';
import { verdictOnComparison } from '../regression/verdict.js';
import { compareSides, verdictOnSides } from '../regression/versus/compare-sides.js';
import { usesColour } from '../run/display.js';
import { type ExitCode, InputError } from '../support/errors.js';
import { printableJson } from '../support/text.js';

export interface CompareFlags {
  base?: string[];
  pair?: ProfilePair[];
  smallestChange?: SmallestChange[];
  strict?: boolean;
  json?: boolean;
}

/** The last folder is the run. Any before it are more bases, as the shell leaves them after `--base nightly/*`. */
export function compare(folders: string[], flags: CompareFlags): ExitCode {
  const { pair: pairs = [], smallestChange: smallestChanges = [] } = flags;
  const folder = folders.at(-1) ?? '';
  if (!flags.base && (pairs.length === 0 || folders.length > 1)) {
    throw new InputError('Give an earlier run with --base DIR, or two profiles of this one with --pair BASE=PROFILE.');
  }
  const run = readRun(folder);
  const bases = flags.base ? readBases([...flags.base, ...folders.slice(0, -1)], folder) : [run];
  for (const { base, current } of pairs) {
    requireProfile(base, bases, 'The base');
    requireProfile(current, [run], folder);
  }
  const unused = whyUnused(
    smallestChanges,
    [run, ...bases].flatMap(({ metrics }) => metrics),
  );
  if (unused) throw new InputError(unused);

  const sides = flags.base ? undefined : sidesIn(run, pairs);
  const comparison = sides
    ? compareSides(run, { ...sides, smallestChanges })
    : compareRuns(toEntry(run), bases.map(toEntry), { pairs, smallestChanges });
  comparison.unlike.push(...[...new Set([...bases, run])].flatMap(oddities));
  const verdict = (sides ? verdictOnSides : verdictOnComparison)(comparison, run, flags.strict ?? false);
  console.log(
    flags.json ? printableJson(comparison) : formatComparison(run, comparison, verdict, usesColour(process.stdout)),
  );
  return verdict.exitCode;
}

/** The two sides of a `versus` run keep their pairing, whichever is taken as the base. */
function sidesIn({ versus }: RunRecord, [pair, ...others]: ProfilePair[]): Versus | undefined {
  return versus && pair && others.length === 0 ? { ...versus, base: pair.base, candidate: pair.current } : undefined;
}

/** A run that is counted twice, or is among its own bases, would make the drift look smaller or the change less. */
function readBases(folders: string[], own: string): RunRecord[] {
  const runs = new Map(
    folders.map((folder) => ({ run: readRun(folder), folder })).map(({ run, folder }) => [realpathSync(folder), run]),
  );
  if (runs.size > 1) runs.delete(realpathSync(own));
  return [...runs.values()];
}

function requireProfile(profile: string, runs: RunRecord[], owner: string): void {
  const known = new Set(runs.flatMap(({ checks, metrics }) => [...checks, ...metrics].map((held) => held.profile)));
  if (!known.has(profile)) {
    throw new InputError(`${owner} has no profile "${profile}". There are: ${[...known].join(', ') || 'none'}.`);
  }
}

function oddities({ id, complete, devices }: RunRecord): string[] {
  const faults = [...new Set(devices.flatMap((device) => device.faults ?? []))];
  return [
    ...(complete ? [] : [`Run ${id} did not finish.`]),
    ...(faults.length > 0 ? [`Run ${id} had the fault ${faults.join(' and ')}.`] : []),
  ];
}
