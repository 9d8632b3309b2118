import { parseSingleDevice } from '../devices/fleet/choice.js';
import type { EmulatorSettings } from '../devices/emulator/settings.js';
import { endRun, type HistoryOptions } from '../report/end-run.js';
import { measureApp } from '../run/measure-app.js';
import { describeRepeats } from '../run/measured-repeats.js';
import { Recorder } from '../run/recorder.js';
import { type ExitCode, InputError, messageOf } from '../support/errors.js';
import { plainProgress as progress } from '../support/progress.js';
import { sha256 } from '../support/secret.js';
import { Teardown } from '../support/teardown.js';
import { abortable } from '../support/wait.js';
import { printEnding } from './ending.js';
import { Interrupts } from './interrupts.js';
import { reportOptions } from './report.js';

const PROCESS_NAME = /^[A-Za-z]\w*(\.\w+)*(:[\w.]+)?$/;

export interface MeasureFlags extends HistoryOptions, EmulatorSettings {
  device?: string[];
  iterations?: number;
  out?: string;
  json?: boolean;
}

export async function measure(packageName: string, command: string[], flags: MeasureFlags): Promise<ExitCode> {
  if (!PROCESS_NAME.test(packageName)) {
    throw new InputError(`"${packageName}" is not a package name. Give one such as com.example.app.`);
  }
  if (!command[0]) throw new InputError('The command is empty. Give a program and its arguments after --.');
  const choice = parseSingleDevice(flags.device ?? []);
  const interrupts = new Interrupts();
  const teardown = new Teardown();
  const recorder = new Recorder(flags.out);
  const { iterations = 1 } = flags;
  recorder.run.sampling = { iterations, budgetMs: 0 };
  const output = flags.json ? process.stderr : process.stdout;
  let failure: unknown;
  const interrupted = interrupts.next();
  const options = {
    packageName,
    command,
    iterations,
    choice,
    faults: [],
    emulator: flags,
    onNote: (text: string) => recorder.note(text),
    progress,
    teardown,
    output,
    interrupted,
  };
  const repeats = await abortable(measureApp(options, recorder), interrupted).catch(
    (error: unknown) => void (failure = error),
  );
  recorder.finish(failure === undefined ? undefined : messageOf(failure));
  await teardown.run();

  // The command may hold a secret, so only its digest says which runs did the same thing.
  const selection = `measure ${packageName} ${sha256(JSON.stringify(command)).slice(0, 8)}`;
  const findings = await endRun(recorder.run, recorder.folder, { ...flags, selection, ...reportOptions(interrupts) });
  const figures = describeRepeats(repeats ?? []);
  if (figures.length > 0) output.write(`\n${figures.join('\n')}\n`);
  return printEnding(findings, { json: flags.json, interrupts, failure });
}
