import { type RunOptions, runOptions, type Settings } from '../config/run-options.js';
import type { EmulatorSettings } from '../devices/emulator/settings.js';
import { createDisplay } from '../run/display.js';
import { Run } from '../run/run.js';
import { BUILT_IN_SPECS, findSpecFiles } from '../run/spec-files.js';
import { type ExitCode, messageOf } from '../support/errors.js';
import { abortable } from '../support/wait.js';
import { printEnding } from './ending.js';
import { Interrupts } from './interrupts.js';

/** The settings, under the names that commander gives their flags. */
export interface RunFlags
  extends Omit<Settings, 'devices' | 'specs' | 'faults' | 'smallestChanges' | 'emulator'>, EmulatorSettings {
  device?: string[];
  spec?: string[];
  fault?: string[];
  smallestChange?: Settings['smallestChanges'];
  json?: boolean;
}

/** `overrides` are for a command that is a kind of run. */
export async function run(flags: RunFlags, overrides?: Partial<RunOptions>): Promise<ExitCode> {
  const specFiles = findSpecFiles(flags.spec ?? [BUILT_IN_SPECS], process.cwd());
  const interrupts = new Interrupts();
  const display = createDisplay();
  let failure: unknown;
  const findings = await (async () => {
    const interrupted = interrupts.next();
    const options = { ...runOptions(settingsOf(flags), specFiles), ...overrides };
    const planned = await abortable(Run.plan(options, display), interrupted);
    await abortable(planned.execute(), interrupted).catch((error: unknown) => (failure = error));
    return planned.finish(failure === undefined ? undefined : messageOf(failure), interrupts.next());
  })().finally(() => display.close());
  return printEnding(findings, { json: flags.json, interrupts, failure });
}

export function settingsOf({ device, spec, fault, smallestChange, ...flags }: RunFlags): Settings {
  return { ...flags, devices: device, specs: spec, faults: fault, smallestChanges: smallestChange, emulator: flags };
}
