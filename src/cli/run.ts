import type { EmulatorSettings } from '../devices/emulator/settings.js';
import { describeSelection } from '../regression/circumstances.js';
import type { HistoryOptions } from '../report/end-run.js';
import { formatSummary } from '../report/summary.js';
import { createDisplay, usesColour } from '../run/display.js';
import { DEFAULT_OPTIONS, Run, type RunOptions } from '../run/run.js';
import { BUILT_IN_SPECS, findSpecFiles } from '../run/spec-files.js';
import type { Selection } from '../run/work.js';
import { ExitCode, InputError, messageOf } from '../support/errors.js';
import { abortable } from '../support/wait.js';
import { Interrupts } from './interrupts.js';

export interface RunFlags extends Omit<Selection, 'specFiles'>, HistoryOptions, EmulatorSettings {
  device?: string[];
  spec?: string[];
  fault?: string[];
  iterations?: number;
  retries?: number;
  strict?: boolean;
  out?: string;
  json?: boolean;
}

export async function run(flags: RunFlags): Promise<ExitCode> {
  const specFiles = findSpecFiles(flags.spec ?? [BUILT_IN_SPECS], process.cwd());
  const interrupts = new Interrupts();
  const display = createDisplay();
  let failure: unknown;
  const findings = await (async () => {
    const interrupted = interrupts.next();
    const planned = await abortable(Run.plan(optionsFrom(flags, specFiles), display), interrupted);
    await abortable(planned.execute(), interrupted).catch((error: unknown) => (failure = error));
    return planned.finish(failure === undefined ? undefined : messageOf(failure), interrupts.next());
  })().finally(() => display.close());

  const ending = interrupts.happened ? { exitCode: ExitCode.interrupted, headline: 'Interrupted' } : findings.verdict;
  if (flags.json) console.log(JSON.stringify(findings.run, null, 2));
  const stream = flags.json ? process.stderr : process.stdout;
  stream.write(`${formatSummary({ ...findings, verdict: ending }, usesColour(stream))}\n`);
  return failure instanceof InputError ? ExitCode.badInput : ending.exitCode;
}

export function optionsFrom({ device = [], spec, fault = [], ...flags }: RunFlags, specFiles: string[]): RunOptions {
  return {
    ...DEFAULT_OPTIONS,
    ...flags,
    specFiles,
    devices: device,
    faults: fault,
    emulator: flags,
    selection: describeSelection(flags.grep, spec),
  };
}
