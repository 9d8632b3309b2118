import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { AdbDevice } from '../devices/adb/adb-device.js';
import { environmentFor } from '../devices/adb/server-address.js';
import { connectDevices, type DeviceOptions } from '../devices/fleet/connect.js';
import type { DeviceInfo } from '../devices/device-info.js';
import { FIXTURE_PACKAGE } from '../devices/fixture-app.js';
import { clearScreen } from '../devices/readiness/fixture-readiness.js';
import { buildFixture, startFixture } from '../devices/fleet/fleet.js';
import { type FrameMeasurement, FramePoller } from '../measure/frames/frame-poller.js';
import { describeMeasurement } from '../measure/frames/frame-wording.js';
import { TIMELINE_TYPES, timelineJson } from '../measure/frames/timelines.js';
import type { Attachment, MetricRecord } from '../record/run-record.js';
import { Child, type Exit } from '../support/child.js';
import { InfrastructureError, InputError } from '../support/errors.js';
import { abortable } from '../support/wait.js';
import { startablePath } from '../toolchain/programs.js';
import type { Outcome } from './protocol.js';
import type { Recorder } from './recorder.js';

const CHECK_ID = 'FRAMES';

export interface MeasureOptions extends DeviceOptions {
  packageName: string;
  command: string[];
  /** Receives the command's standard output. */
  output: NodeJS.WritableStream;
  /** After it fires, the command is not started and nothing is recorded. */
  interrupted: AbortSignal;
}

/** Records one check, with the frames that the app draws while the command runs. */
export async function measureApp(options: MeasureOptions, recorder: Recorder): Promise<FrameMeasurement> {
  const { packageName, choice, progress, interrupted } = options;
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

  const poller = new FramePoller(() => device.shell(['dumpsys', 'gfxinfo', packageName, 'framestats']));
  const startedAt = new Date();
  await poller.poll();
  interrupted.throwIfAborted();
  const child = startCommand(options, join(recorder.logFolder, 'command.log'), {
    ANDROID_SERIAL: info.id,
    ...environmentFor(adbPort),
    PATH: [dirname(adb.path), process.env.PATH].filter(Boolean).join(delimiter),
  });
  if (child.process.pid === undefined) {
    const shell = process.platform === 'win32' ? 'cmd /c' : 'sh -c';
    await child.exited;
    throw new InputError(
      `Cannot start "${options.command[0]}": ${child.tail}. Give a program and its arguments; for a shell line, use ${shell}.`,
    );
  }
  await poller.pollDuring(abortable(child.exited, interrupted));
  interrupted.throwIfAborted();

  const measurement = poller.measurement();
  const ending = endingOf(packageName, measurement, await child.exited);
  const outcome: Outcome = {
    ...ending,
    evidence: info.limits.models.length > 0 ? 'modelled' : info.evidence,
    startedAt: startedAt.toISOString(),
    durationMs: Date.now() - startedAt.getTime(),
    attachments: attachMeasurement(measurement, poller, recorder.folder, `attachments/${info.profile}/${CHECK_ID}`),
  };
  recorder.record(info, CHECK_ID, outcome, ending.status === 'passed' ? metricsOf(measurement) : []);
  return measurement;
}

/** One sample of each, as the frames of one run are not independent. */
export function metricsOf(measurement: FrameMeasurement): Omit<MetricRecord, 'profile'>[] {
  const { rendered, janky, unseen, p50Ms, p90Ms, p95Ms, p99Ms, worstMs } = measurement;
  const metrics: [name: string, unit: string, value: number | null, better?: 'higher'][] = [
    ['renderedFrames', 'frames', rendered || null, 'higher'],
    ['jankyFrames', 'frames', rendered > 0 ? janky : null],
    ['jankyPercent', '%', rendered > 0 ? (100 * janky) / rendered : null],
    ['frameP50', 'ms', p50Ms],
    ['frameP90', 'ms', p90Ms],
    ['frameP95', 'ms', p95Ms],
    ['frameP99', 'ms', p99Ms],
    ['worstFrame', 'ms', worstMs],
    ['unseenFrames', 'frames', unseen],
  ];
  return metrics.flatMap(([name, unit, value, better = 'lower' as const]) =>
    value === null ? [] : { name: `app.${name}`, unit, better, samples: [value] },
  );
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

function endingOf(
  packageName: string,
  { notMeasured }: FrameMeasurement,
  { code, signal }: Exit,
): Pick<Outcome, 'status' | 'reason'> {
  const failure = code === 0 ? '' : `The command ended with ${signal ?? `exit code ${code}`}; see logs/command.log.`;
  if (notMeasured)
    return { status: 'broken', reason: `${packageName} was not measured: ${notMeasured} ${failure}`.trim() };
  return failure ? { status: 'failed', reason: failure } : { status: 'passed' };
}

function attachMeasurement(
  measurement: FrameMeasurement,
  poller: FramePoller,
  runFolder: string,
  folder: string,
): Attachment[] {
  mkdirSync(join(runFolder, folder), { recursive: true });
  const write = (name: string, type: string, content: string): Attachment => {
    writeFileSync(join(runFolder, folder, name), `${content}\n`);
    return { name, type, path: `${folder}/${name}` };
  };
  const timeline = timelineJson(poller.timeline(measurement.intervalMs));
  return [
    write('frames.txt', 'text/plain', describeMeasurement(measurement).join('\n')),
    write('frames.json', 'application/json', JSON.stringify(measurement, null, 2)),
    { ...write('timeline.json', TIMELINE_TYPES.frames, timeline), name: 'UI frames' },
  ];
}
