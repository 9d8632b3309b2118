import type { ExitCode } from '../support/errors.js';
import { run, type RunFlags } from './run.js';

export interface VersusFlags extends RunFlags {
  /** In seconds. */
  timeLimit?: number;
}

/** Its samples are of another kind than a run's, so it neither reads nor joins history. */
export function versus(base: string, candidate: string, { timeLimit, ...flags }: VersusFlags): Promise<ExitCode> {
  const timeLimitMs = timeLimit === undefined ? undefined : timeLimit * 1000;
  return run({ ...flags, device: [base, candidate], history: false }, { versus: { timeLimitMs }, samplingMs: 0 });
}
