import { specDurations } from '../regression/history/durations.js';
import type { HistoryEntry } from '../regression/history/entry.js';
import { readHistory } from '../regression/history/store.js';
import { readRun } from '../record/read-run.js';
import type { Focus, Shard } from '../record/run-record.js';
import { InfrastructureError, InputError } from '../support/errors.js';
import { builtInDurations, durationsOf, longestFirst, type TimedFile } from './durations.js';
import { focusRefusal } from './mocha/focus.js';
import { listSpecFiles, planChecks, type PlannedCheck } from './plan.js';
import { recordedPath } from './recorder.js';
import { takeShard } from './shards.js';

export interface Selection {
  specFiles: string[];
  grep?: RegExp;
  shard?: Shard;
  /** The folder of a run, whose durations split the shards and order the queue. */
  durations?: string;
}

/** What a run has to do. */
export interface Work {
  /** In the order of their files. */
  checks: PlannedCheck[];
  /** By what they are expected to take on that profile, for several devices to share. */
  longestFirst: (profile: string) => TimedFile[];
  shard?: Shard;
  only?: Focus[];
}

/** History orders the queue, but never decides a shard, which must be the same on every machine. */
export async function planWork(selection: Selection, history: string | undefined): Promise<Work> {
  const { specFiles, grep, shard, durations } = selection;
  const given = durations === undefined ? [] : durationsOf(readRun(durations));
  const listed = await listSpecFiles(specFiles);
  const matching = planChecks(listed, grep);
  const focused = listed.filter(({ hasOnly }) => hasOnly).map(({ file }) => file);
  const refusal = focusRefusal(focused);
  if (refusal) throw new InputError(refusal);
  const known = new Map([...builtInDurations(), ...given]);
  const ours = shard ? takeShard(matching, known, shard) : { checks: matching };
  if (ours.checks.length === 0) {
    throw new InfrastructureError(`Nothing was measured: ${whyEmpty(matching.length > 0, selection)}`);
  }
  let earlierRuns: HistoryEntry[] | undefined;
  const order = (profile: string): TimedFile[] => {
    earlierRuns ??= history && !durations ? readHistory(history).runs : [];
    const recent = specDurations(earlierRuns, profile);
    const timeOf = ({ checks: [first], durationMs }: TimedFile): number =>
      recent.get(recordedPath(first?.file ?? '')) ?? durationMs;
    return longestFirst(ours.checks, known)
      .map((file) => ({ ...file, durationMs: timeOf(file) }))
      .sort((a, b) => b.durationMs - a.durationMs);
  };
  const only = focused.flatMap((file) => {
    const own = ours.checks.filter((check) => check.file === file);
    const leftOut = own.filter(({ isLeftOut }) => isLeftOut).map(({ id }) => id);
    return own.length > 0 ? { file: recordedPath(file), leftOut } : [];
  });
  return { ...ours, longestFirst: order, ...(only.length > 0 && { only }) };
}

function whyEmpty(anyMatched: boolean, { grep, shard }: Selection): string {
  if (anyMatched && shard) return `shard ${shard.index}/${shard.count} has no spec file. Use fewer shards.`;
  if (grep) return `no check matches --grep ${grep.source}. It is matched against ids and titles, as in --grep MF-11.`;
  return 'the spec files hold no checks.';
}
