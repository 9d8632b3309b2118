import { runOptions, type Settings } from '../config/run-options.js';
import type { EmulatorSettings } from '../devices/emulator/settings.js';
import { formatSummary } from '../report/summary.js';
import { createDisplay, usesColour } from '../run/display.js';
import { Run } from '../run/run.js';
import { BUILT_IN_SPECS, findSpecFiles } from '../run/spec-files.js';
import { ExitCode, InputError, messageOf } from '../support/errors.js';
import { abortable } from '../support/wait.js';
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

export async function run(flags: RunFlags): Promise<ExitCode> {
  const specFiles = findSpecFiles(flags.spec ?? [BUILT_IN_SPECS], process.cwd());
  const interrupts = new Interrupts();
  const display = createDisplay();
  let failure: unknown;
  const findings = await (async () => {
    const interrupted = interrupts.next();
    const planned = await abortable(Run.plan(runOptions(settingsOf(flags), specFiles), display), interrupted);
    await abortable(planned.execute(), interrupted).catch((error: unknown) => (failure = error));
    return planned.finish(failure === undefined ? undefined : messageOf(failure), interrupts.next());
  })().finally(() => display.close());

  const ending = interrupts.happened ? { exitCode: ExitCode.interrupted, headline: 'Interrupted' } : findings.verdict;
  if (flags.json) console.log(JSON.stringify(findings.run, null, 2));
  const stream = flags.json ? process.stderr : process.stdout;
  stream.write(`${formatSummary({ ...findings, verdict: ending }, usesColour(stream))}\n`);
  return failure instanceof InputError ? ExitCode.badInput : ending.exitCode;
}

export function settingsOf({ device, spec, fault, smallestChange, ...flags }: RunFlags): Settings {
  return { ...flags, devices: device, specs: spec, faults: fault, smallestChanges: smallestChange, emulator: flags };
}
