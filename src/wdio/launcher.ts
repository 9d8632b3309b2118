import { resolve } from 'node:path';
import type { Options } from '@wdio/types';
import { findConfigFile, readConfigFile, scriptsNamed } from '../config/config-file.js';
import { joinSettings, readSettings } from '../config/read-settings.js';
import { runOptions, type Settings } from '../config/run-options.js';
import { SETTINGS } from '../config/settings.js';
import { formatSummary } from '../report/summary.js';
import { createDisplay, usesColour } from '../run/display.js';
import { Run } from '../run/run.js';
import { findSpecFiles } from '../run/spec-files.js';
import { type ExitCode, InputError, messageOf } from '../support/errors.js';
import { isFile } from '../support/files.js';
import { reapNow } from '../support/reaper.js';
import { type Deferred, deferred } from '../support/wait.js';

type Config = Options.Testrunner & Pick<WebdriverIO.Config, 'mochaOpts'>;

export interface LaunchedRun {
  /** One for each worker that WebdriverIO is to start. */
  addresses: string[];
  workerEnded(position: number): void;
  /** Waits for any retries, ends the run, prints its summary, and returns its exit code. */
  finish(): Promise<ExitCode>;
}

/** Starts a run inside WebdriverIO's own launcher, for `wdio run`. That starts each device's first worker; the run, any later one. */
export async function startRunInLauncher(config: Config, options: object): Promise<LaunchedRun> {
  const rootDir = config.rootDir ?? process.cwd();
  const settings = await settingsFrom(options, rootDir);
  const { mochaOpts: { grep, fgrep, invert } = {}, shard } = config;
  // The plan selects the checks, not Mocha, so these would silently run others than those that were meant.
  if (fgrep || invert)
    throw new InputError('DroidproofService takes no mochaOpts.fgrep or invert. Use mochaOpts.grep.');
  if (grep !== undefined) settings.grep = new RegExp(grep);
  if (shard && shard.total > 1) settings.shard = { index: shard.current, count: shard.total };
  // The plan is already this shard's part, which WebdriverIO would otherwise split again.
  config.shard = { current: 1, total: 1 };
  settings.specs = (config as { spec?: string[] }).spec;
  const planned = { ...runOptions(settings, specFilesOf(config, rootDir)), wdioConfig: configFileOf(rootDir) };
  // WebdriverIO is writing to the terminal too, so the display cannot be live.
  const run = await Run.plan(planned, createDisplay({ live: false }));

  const finish = async (error?: string): Promise<ExitCode> => {
    const findings = await run.finish(error);
    await reapNow();
    console.log(formatSummary(findings, usesColour(process.stdout)));
    return findings.verdict.exitCode;
  };
  const ends: Deferred<void>[] = [];
  const started = deferred<string[]>();
  const executed = run.execute((addresses) => {
    started.resolve(addresses);
    ends.push(...addresses.map(() => deferred<void>()));
    return ends.map(({ promise }) => promise);
  });
  try {
    await Promise.race([started.promise, executed]);
  } catch (error) {
    await finish(messageOf(error));
    throw error;
  }
  return {
    addresses: await started.promise,
    workerEnded: (position) => ends[position]?.resolve(),
    finish() {
      // WebdriverIO may have given up before it started them all.
      for (const end of ends) end.resolve();
      return executed.then(
        () => finish(),
        (error: unknown) => finish(messageOf(error)),
      );
    },
  };
}

/** The service's options win over the config file beside WebdriverIO's. */
export async function settingsFrom(options: object, folder: string): Promise<Settings> {
  const keys = Object.keys(SETTINGS).filter((key) => key !== 'specs');
  const own = readSettings({ settings: options, where: "DroidproofService's options", folder }, keys);
  const file = findConfigFile(folder);
  return joinSettings([...(file ? readSettings(await readConfigFile(file)) : []), ...own]);
}

function specFilesOf({ specs = [], exclude = [] }: Config, rootDir: string): string[] {
  const excluded = exclude.flatMap((pattern) => {
    try {
      return findSpecFiles([pattern], rootDir);
    } catch {
      return [];
    }
  });
  return findSpecFiles(specs.flat(), rootDir).filter((file) => !excluded.includes(file));
}

/** WebdriverIO tells a service only the config file's folder. */
function configFileOf(rootDir: string): string | undefined {
  const [first = '', second = ''] = process.argv.slice(2);
  return [resolve(first === 'run' ? second : first), ...scriptsNamed('wdio.conf', rootDir)].find(isFile);
}
