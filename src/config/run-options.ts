import type { Shard } from '../record/run-record.js';
import { describeSelection } from '../regression/circumstances.js';
import type { SmallestChange } from '../regression/compare/smallest-change.js';
import type { Config } from './config.js';

/** A `Config` that has been checked and parsed, whether it came as flags, as the file or as the service's options. */
export interface Settings extends Omit<Config, 'grep' | 'shard' | 'smallestChanges'> {
  grep?: RegExp;
  shard?: Shard;
  smallestChanges?: SmallestChange[];
}

type Defaults = Required<Pick<Settings, 'devices' | 'faults' | 'iterations' | 'retries' | 'strict'>>;

export const DEFAULTS: Defaults = { devices: [], faults: [], iterations: 3, retries: 0, strict: false };

const SAMPLING_MS = 500;

export interface RunOptions extends Omit<Settings, keyof Defaults | 'specs'>, Defaults {
  specFiles: string[];
  /** The time in each check that cheap rounds may fill with more samples than `iterations`. 0 if that was given. */
  samplingMs: number;
  /** The flags that narrowed the run to some of the checks, apart from a shard. */
  selection?: string;
  /** The two `devices` are a base and a candidate, which take turns. `faults` are the candidate's. */
  versus?: { timeLimitMs?: number };
  /** The WebdriverIO config that workers load. Default: the package's own. */
  wdioConfig?: string;
}

export function runOptions({ specs, ...settings }: Settings, specFiles: string[]): RunOptions {
  const given = Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
  const samplingMs = settings.iterations === undefined ? SAMPLING_MS : 0;
  return { ...DEFAULTS, ...given, specFiles, samplingMs, selection: describeSelection(settings.grep, specs) };
}
