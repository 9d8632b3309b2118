import type { EmulatorSettings } from '../devices/emulator/settings.js';
import type { JavaSettings } from '../toolchain/additions/settings.js';

/** What droidproof.config.ts holds. A flag wins over the key that it stands for. Paths are relative to the file. */
export interface Config {
  /**
   * `host`, `host-api30`, `api:35`, `avd:NAME`, a serial, a Grid's URL or a cloud.
   * Default: running emulators, else `host`.
   */
  devices?: string[];
  /** Files, folders or globs. Default: droidproof's own specs. */
  specs?: string[];
  /** Only the checks whose id, title or suite matches. */
  grep?: RegExp | string;
  /** Only this part of the spec files, such as `2/4`. */
  shard?: string;
  /** The folder of an earlier run, whose durations split the shards and order the files. */
  durations?: string;
  /** How often a failed check is tried again. Default: 0. */
  retries?: number;
  /** Samples of each metric. Default: 3, and more of those that cost milliseconds. */
  iterations?: number;
  /** Ways for the host device to misbehave. */
  faults?: string[];
  /** Also fail when something is inconclusive. */
  strict?: boolean;
  /** A new or empty folder for the run. Default: a new one under `reports/`. */
  out?: string;
  /** The folder of earlier runs to compare with, or false for none. */
  history?: string | false;
  /** How many runs history keeps. Default: 200. */
  keepRuns?: number;
  /** The smallest changes worth reporting, such as `10%` and `player.*=20%`. */
  smallestChanges?: string[];
  /** Added to each session on a Grid, an Appium server or a cloud. `null` takes one of droidproof's own away. */
  capabilities?: Record<`${string}:${string}`, unknown>;
  emulator?: EmulatorSettings;
  /** Further classes and listeners, and your own probes and clips, to build into the fixture. */
  java?: JavaSettings;
}

/** Gives a config its type. */
export function defineConfig(config: Config): Config {
  return config;
}
