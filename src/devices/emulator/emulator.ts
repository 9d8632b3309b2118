import { join } from 'node:path';
import { Child, runProgram } from '../../support/child.js';
import { InfrastructureError, InputError, messageOf } from '../../support/errors.js';
import type { Release } from '../../support/lease.js';
import { reservePorts } from '../../support/ports.js';
import { within } from '../../support/wait.js';
import type { AdbProgram } from '../../toolchain/adb-program.js';
import { emulatorPath } from '../../toolchain/android-sdk.js';
import { temporaryFolder } from '../../toolchain/cache.js';
import { environmentFor } from '../adb/server-address.js';
import type { AdbServer } from '../adb/server.js';
import { awaitBoot } from '../readiness/boot.js';
import { takeDevice } from '../fleet/leases.js';
import type { SetUp } from '../options.js';
import type { Avd } from './avds.js';
import { type EmulatorProgram, headlessFlags } from './emulator-program.js';
import { sdkEnvironment } from './sdk-manager.js';
import { limitMs } from './settings.js';

const FIRST_PORT = 5554;
const PORT_PAIRS = 64;
const SAVE_LIMIT_SECONDS = 180;
const TAIL_LINES = 15;
export const AVD_IS_TAKEN = /Another emulator instance is running|multiple emulators with the same AVD/;

export interface Launchpad extends SetUp {
  adb: AdbProgram;
  server: AdbServer;
  logFolder?: string;
}

export interface Emulator {
  serial: string;
  /** Ends a writable emulator in the way that makes it save its snapshot. */
  saveAndStop(): Promise<void>;
}

/** Starts an emulator, and waits until Android is up. One that does not get there is stopped. */
export async function bootEmulator(
  program: EmulatorProgram,
  avd: Avd,
  access: 'read-only' | 'writable',
  pad: Launchpad,
  onlineLimitMs?: number,
): Promise<Emulator> {
  const { adb, server, teardown, logFolder } = pad;
  const { port, serial, release } = await reserveEmulatorPorts();
  teardown.add(release);
  teardown.signal.throwIfAborted();
  // A read-only copy keeps its disks' changes in temporary files, and leaves them there if it is killed.
  const scratch = temporaryFolder('emulator');
  const args = ['-avd', avd.name, '-port', String(port), ...headlessFlags(program), ...(avd.flags ?? [])];
  const child = new Child(emulatorPath(program.root), access === 'read-only' ? [...args, '-read-only'] : args, {
    env: {
      ...sdkEnvironment(program.root),
      ...(process.platform === 'win32' ? { TMP: scratch.path } : { ANDROID_TMP: scratch.path }),
      ANDROID_AVD_HOME: avd.home,
      ...environmentFor(server.port),
      ANDROID_EMULATOR_WAIT_TIME_BEFORE_KILL: String(SAVE_LIMIT_SECONDS),
    },
    logFile: logFolder && join(logFolder, `${serial}.log`),
    hasHelpers: true,
  });
  const stop = (): Promise<void> => child.stop().then(scratch.remove).finally(release);
  teardown.add(stop);

  const ended = new AbortController();
  void child.exited.then(({ code, signal }) =>
    ended.abort(new Error(`The emulator ended with ${signal ?? `exit code ${code}`}.`)),
  );
  try {
    const signal = AbortSignal.any([teardown.signal, ended.signal]);
    await awaitBoot(server, serial, limitMs(pad.emulator?.bootLimit), signal, onlineLimitMs);
  } catch (cause) {
    const { tail } = child;
    await stop();
    throw new InfrastructureError(explainFailure(messageOf(cause), avd, tail), { cause });
  }
  return {
    serial,
    async saveAndStop() {
      try {
        await tellConsole(adb, server, serial, ['kill']);
        await within(limitMs(SAVE_LIMIT_SECONDS), `${serial} to save its snapshot`, child.exited);
      } finally {
        await stop();
      }
    },
  };
}

/** Through the adb program, which knows where the console's token is. */
export function tellConsole(adb: AdbProgram, server: AdbServer, serial: string, words: string[]): Promise<string> {
  return runProgram(adb.path, ['-s', serial, 'emu', ...words], { env: environmentFor(server.port), limitMs: 20_000 });
}

/** An emulator has an even port for its console, which gives it its serial, and the next one for adb. */
async function reserveEmulatorPorts(): Promise<{ port: number; serial: string; release: Release }> {
  const first = firstPort();
  for (let port = first; port < first + 2 * PORT_PAIRS; port += 2) {
    const serial = `emulator-${port}`;
    const releasePorts = await reservePorts([port, port + 1]);
    const releaseDevice = releasePorts && (await takeDevice(serial));
    if (releaseDevice) return { port, serial, release: () => [releaseDevice, releasePorts].forEach((free) => free()) };
    releasePorts?.();
  }
  throw new InfrastructureError(
    `All ${PORT_PAIRS} pairs of emulator ports from ${first} are taken. Stop some emulators, or set DROIDPROOF_EMULATOR_PORT.`,
  );
}

function firstPort(): number {
  const given = process.env.DROIDPROOF_EMULATOR_PORT;
  const port = given ? Number(given) : FIRST_PORT;
  if (port % 2 === 0 && port >= 1024 && port <= 65_000) return port;
  throw new InputError(
    `DROIDPROOF_EMULATOR_PORT is "${given}". Set it to an even port from 1024 to 65000, or unset it.`,
  );
}

function explainFailure(what: string, avd: Avd, output: string): string {
  const tail = output.split(/[\r\n]+/).slice(-TAIL_LINES);
  const remedy = AVD_IS_TAKEN.test(output)
    ? 'It is already running, and not read-only. Close it, or give its serial instead (see: droidproof devices).'
    : `Its files are in ${avd.home}.`;
  const log = output ? `The emulator's log ends:\n${tail.join('\n')}` : 'The emulator printed nothing.';
  return `${what}\nThe AVD is ${avd.name}. ${remedy} ${log}`;
}
