import type { Config } from './config.js';
import * as values from './values.js';

export interface Setting {
  /** A key with none reaches `RunOptions`, and the flags of each command that shares it, under its own name. */
  flag?: string;
  kind: 'text' | 'number' | 'switch' | 'pattern' | 'list' | 'textOrOff' | 'capabilities';
  isPath?: true;
  /** Called for each word, as commander calls a flag's. Default: the value as it is. */
  parse?: (word: string, earlier: never) => unknown;
  /** The commands besides `run` that take it, where not all that could mean the same by it. */
  sharedWith?: string[];
}

type KeysOf<Key extends string, Value> = Value extends string | number | boolean | RegExp | readonly unknown[]
  ? Key
  : Key extends 'capabilities'
    ? Key
    : `${Key}.${keyof Value & string}`;

/** The keys of a group are written as in `emulator.gpu`. */
export type SettingKey = { [Key in keyof Config]-?: KeysOf<Key, NonNullable<Config[Key]>> }[keyof Config];

/** The other commands that build the fixture for specs to use. */
const BUILDERS = ['versus', 'host', 'grid'];

/** A new key needs a field in `Config`, and a row here. */
export const SETTINGS: Record<SettingKey, Setting> = {
  devices: { flag: '--device', kind: 'list', sharedWith: ['play', 'measure'] },
  specs: { flag: '--spec', kind: 'list', isPath: true },
  grep: { flag: '--grep', kind: 'pattern', parse: values.parsePattern },
  shard: { flag: '--shard', kind: 'text', parse: values.parseShard },
  durations: { flag: '--durations', kind: 'text', isPath: true },
  retries: { flag: '--retries', kind: 'number', parse: values.parseRetries },
  iterations: { flag: '--iterations', kind: 'number', parse: values.parseCount, sharedWith: [] },
  faults: { flag: '--fault', kind: 'list', sharedWith: ['host'] },
  strict: { flag: '--strict', kind: 'switch' },
  out: { flag: '--out', kind: 'text', isPath: true, sharedWith: ['versus', 'measure'] },
  history: { flag: '--history', kind: 'textOrOff', isPath: true, parse: values.parseFolder },
  keepRuns: { flag: '--keep-runs', kind: 'number', parse: values.parseCount },
  smallestChanges: { flag: '--smallest-change', kind: 'list', parse: values.parseSmallestChange },
  capabilities: { kind: 'capabilities' },
  'emulator.acceptLicences': { flag: '--accept-licences', kind: 'switch' },
  'emulator.gpu': { flag: '--gpu', kind: 'text', parse: values.parseGpu },
  'emulator.bootLimit': { flag: '--boot-limit', kind: 'number', parse: values.parseSeconds },
  'emulator.waitLimit': { flag: '--wait-limit', kind: 'number', parse: values.parseSeconds },
  'java.classes': { kind: 'list', sharedWith: BUILDERS },
  'java.listeners': { kind: 'list', sharedWith: BUILDERS },
  'java.probes': { kind: 'text', isPath: true, sharedWith: BUILDERS },
  'java.clips': { kind: 'text', isPath: true, sharedWith: BUILDERS },
};
