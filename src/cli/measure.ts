import { parseSingleDevice } from '../devices/choice.js';
import { writeAllureReport } from '../report/allure.js';
import { formatSummary } from '../report/summary.js';
import { type Verdict, verdictOf } from '../report/verdict.js';
import { usesColour } from '../run/display.js';
import { describeMeasurement, measureApp } from '../run/measure-app.js';
import { Recorder } from '../run/recorder.js';
import { ExitCode, InputError, messageOf } from '../support/errors.js';
import { plainProgress as progress } from '../support/progress.js';
import { Teardown } from '../support/teardown.js';
import { printable, printableJson } from '../support/text.js';
import { abortable } from '../support/wait.js';
import { findJdk, jdkTool } from '../toolchain/jdk.js';
import { Interrupts } from './interrupts.js';

const PROCESS_NAME = /^[A-Za-z]\w*(\.\w+)*(:[\w.]+)?$/;

export interface MeasureFlags {
  device?: string[];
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
  const output = flags.json ? process.stderr : process.stdout;
  let failure: unknown;
  const interrupted = interrupts.next();
  const options = { packageName, command, choice, faults: [], progress, teardown, output, interrupted };
  const measurement = await abortable(measureApp(options, recorder), interrupted).catch(
    (error: unknown) => void (failure = error),
  );
  recorder.finish(failure === undefined ? undefined : messageOf(failure));
  await teardown.run();

  const verdict = await writeReport(recorder, interrupts.next());
  const ending = interrupts.happened ? { exitCode: ExitCode.interrupted, headline: 'Interrupted' } : verdict;
  if (flags.json) console.log(printableJson(recorder.run));
  if (measurement?.notMeasured === null) output.write(`\n${describeMeasurement(measurement).join('\n')}\n`);
  output.write(`${formatSummary(recorder.run, ending, recorder.folder, usesColour(output))}\n`);
  return failure instanceof InputError ? ExitCode.badInput : ending.exitCode;
}

async function writeReport({ run, folder }: Recorder, hurry: AbortSignal): Promise<Verdict> {
  const verdict = verdictOf(run);
  if (run.checks.length === 0) return verdict;
  try {
    const write = (): Promise<void> => writeAllureReport(run, folder, jdkTool(findJdk(), 'java'));
    await abortable(progress.step('Writing the report', write), hurry);
    return verdict;
  } catch (error) {
    if (!hurry.aborted) progress.warn(printable(messageOf(error)));
    return verdict.exitCode === ExitCode.passed
      ? { exitCode: ExitCode.infrastructure, headline: 'No report' }
      : verdict;
  }
}
