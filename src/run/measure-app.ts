import { delimiter, dirname, join } from 'node:path';
import { AdbDevice } from '../devices/adb/adb-device.js';
import { environmentFor } from '../devices/adb/server-address.js';
import { connectDevices, type DeviceOptions } from '../devices/fleet/connect.js';
import type { DeviceInfo } from '../devices/device-info.js';
import { FIXTURE_PACKAGE } from '../devices/fixture-app.js';
import { clearScreen } from '../devices/readiness/fixture-readiness.js';
import { buildFixture, startFixture } from '../devices/fleet/fleet.js';
import { FramePoller, untilStill } from '../measure/frames/frame-poller.js';
import type { Attachment } from '../record/run-record.js';
import { Child, type Exit } from '../support/child.js';
import { InfrastructureError, InputError } from '../support/errors.js';
import { abortable } from '../support/wait.js';
import { startablePath } from '../toolchain/programs.js';
import { attachMeasurement, endingOf, metricsOf, type Repeat, wentWell } from './measured-repeats.js';
import type { Outcome } from './protocol.js';
import type { Recorder } from './recorder.js';

const CHECK_ID = 'FRAMES';
const REST_LIMIT_MS = 5000;
const NEVER_STILL = `was still drawing ${REST_LIMIT_MS / 1000} s after a repeat, so the later ones did not wait for it to stop.`;

export interface MeasureOptions extends DeviceOptions {
  packageName: string;
  command: string[];
  /** How often the command is run. */
  iterations: number;
  /** Receives the command's standard output. */
  output: NodeJS.WritableStream;
  /** After it fires, the command is not started and nothing more is recorded. */
  interrupted: AbortSignal;
}

/** Records one check, with the frames that the app draws while the command runs. A repeat that goes wrong is the last. */
export async function measureApp(options: MeasureOptions, recorder: Recorder): Promise<Repeat[]> {
  const { packageName, iterations, choice, progress, interrupted } = options;
  const { adb, adbPort, devices } = await connectDevices(options, recorder.logFolder);
  const info = onlyDevice(devices);
  const title = `the frames of ${packageName} are measured`;
  recorder.plan([info], [{ id: CHECK_ID, title, suite: ['Frames'], pending: false }]);
  const device = new AdbDevice(adbPort, info.id);
  await clearScreen(device, options);
  if (info.kind === 'host' && choice.serials.length === 0 && packageName === FIXTURE_PACKAGE) {
    const { apk } = await buildFixture(progress);
    await progress.step('Starting the fixture', () => startFixture(device, apk, options));
  }

  const dump = (): Promise<string> => device.shell(['dumpsys', 'gfxinfo', packageName, 'framestats']);
  const env = {
    ANDROID_SERIAL: info.id,
    ...environmentFor(adbPort),
    PATH: [dirname(adb.path), process.env.PATH].filter(Boolean).join(delimiter),
  };
  const place = { runFolder: recorder.folder, folder: `attachments/${info.profile}/${CHECK_ID}` };
  const [startedAt, repeats, attachments] = [new Date(), [] as Repeat[], [] as Attachment[]];
  let comesToRest = true;
  while (repeats.length < iterations && repeats.every(wentWell)) {
    const number = repeats.length + 1;
    if (number > 1 && comesToRest) {
      comesToRest = await untilStill(dump, REST_LIMIT_MS, interrupted);
      if (!comesToRest) recorder.note(`${packageName} ${NEVER_STILL}`);
    }
    const poller = new FramePoller(dump);
    const drive = (): Promise<Exit> => watchCommand(options, poller, join(recorder.logFolder, 'command.log'), env);
    const exit = await (iterations > 1 ? progress.step(`Repeat ${number} of ${iterations}`, drive) : drive());
    const measurement = poller.measurement();
    repeats.push({ measurement, exit });
    const repeat = iterations > 1 ? number : undefined;
    attachments.push(...attachMeasurement(measurement, poller.timeline(measurement.intervalMs), { ...place, repeat }));
    const outcome: Outcome = {
      ...endingOf(packageName, repeats, iterations),
      evidence: info.limits.models.length > 0 ? 'modelled' : info.evidence,
      startedAt: startedAt.toISOString(),
      durationMs: Date.now() - startedAt.getTime(),
      attachments,
    };
    // After each repeat, so that an interrupt loses only the one under way.
    recorder[number === 1 ? 'record' : 'revise'](info, CHECK_ID, outcome, metricsOf(repeats));
  }
  return repeats;
}

async function watchCommand(
  options: MeasureOptions,
  poller: FramePoller,
  logFile: string,
  env: NodeJS.ProcessEnv,
): Promise<Exit> {
  const { interrupted } = options;
  await poller.poll();
  interrupted.throwIfAborted();
  const child = startCommand(options, logFile, env);
  if (child.process.pid === undefined) {
    const shell = process.platform === 'win32' ? 'cmd /c' : 'sh -c';
    await child.exited;
    throw new InputError(
      `Cannot start "${options.command[0]}": ${child.tail}. Give a program and its arguments; for a shell line, use ${shell}.`,
    );
  }
  await poller.pollDuring(abortable(child.exited, interrupted));
  const exit = await child.exited;
  interrupted.throwIfAborted();
  return exit;
}

function onlyDevice(devices: DeviceInfo[]): DeviceInfo {
  const [first, second] = devices;
  if (!first) throw new InfrastructureError('There is no device. Start one, or use --device host.');
  if (!second) return first;
  throw new InputError(
    `Several devices are running: ${devices.map(({ id }) => id).join(', ')}. Name one with --device.`,
  );
}

function startCommand({ command, output, teardown }: MeasureOptions, logFile: string, env: NodeJS.ProcessEnv): Child {
  const [program = '', ...args] = command;
  const path = startablePath(program, { PATHEXT: process.env.PATHEXT, ...env }, process.cwd());
  const child = new Child(path, args, { env, logFile });
  teardown.add(() => child.stop());
  child.process.stdin.end();
  child.process.stdout.on('data', (chunk: Buffer) => output.write(chunk));
  child.process.stderr.on('data', (chunk: Buffer) => process.stderr.write(chunk));
  return child;
}
