import { type AdbProgram, provideAdb } from '../../toolchain/adb-program.js';
import { hostName, NEWEST_HOST_LEVEL } from '../../toolchain/host-levels.js';
import { AdbDevice } from '../adb/adb-device.js';
import { AdbServer, requireLocal } from '../adb/server.js';
import { awaitBoot } from '../readiness/boot.js';
import { countOf } from './choice.js';
import type { DeviceInfo } from '../device-info.js';
import { limitMs } from '../emulator/settings.js';
import { startEmulators } from '../emulator/start-emulators.js';
import { gatherHostParts, startHostDevice } from '../host/host-device.js';
import { leaseKeptHost } from './kept-host.js';
import { takeDevice } from './leases.js';
import type { DeviceOptions, SetUp } from '../options.js';
import { identify, separateBuilds } from '../profile.js';
import { leaseNamed, leaseRunningEmulators } from './running-devices.js';
import { survivorsOf } from './survivors.js';

export type { DeviceOptions };

export interface Connected {
  adb: AdbProgram;
  server: AdbServer;
  adbPort: number;
  devices: DeviceInfo[];
}

/** Gets the chosen devices leased, booted and onto an adb server. Nothing is installed on them. */
export async function connectDevices(options: DeviceOptions, logFolder?: string): Promise<Connected> {
  const { choice, faults, progress, teardown } = options;
  const adb = await provideAdb(progress);
  const isUnchosen = countOf(choice) === 0;
  const usesRunning = isUnchosen && faults.length === 0;
  const server = await AdbServer.open(adb, { discover: usesRunning || choice.serials.length > 0 });
  teardown.add(() => server.close());
  const describe = async (serial: string, chosenBy = serial): Promise<DeviceInfo> => {
    await awaitBoot(server, serial, limitMs(options.emulator?.bootLimit), teardown.signal);
    return { ...(await identify(new AdbDevice(server.port, serial))), choice: chosenBy };
  };

  await leaseNamed(choice.serials, server, options);
  const running = usesRunning ? await leaseRunningEmulators(server, options) : [];
  if (usesRunning && running.length === 0) running.push(...(await leaseKeptHost(NEWEST_HOST_LEVEL, server, options)));
  const hostLevels = isUnchosen && running.length === 0 ? [NEWEST_HOST_LEVEL] : choice.hosts;
  if (hostLevels.length + choice.emulators.length > 0) requireLocal(server.address);
  const hosts = new Map<number, string[]>();
  for (const apiLevel of hostLevels) {
    const serial = await startHost(apiLevel, server, options);
    const release = await takeDevice(serial);
    teardown.add(() => release?.());
    hosts.set(apiLevel, [...(hosts.get(apiLevel) ?? []), serial]);
  }
  const groups = await Promise.all([
    Promise.all(choice.serials.map((serial) => describe(serial))),
    survivorsOf(
      running.map((serial) => describe(serial)),
      options,
    ),
    // One level is no substitute for another, so each must have a survivor.
    ...[...hosts].map(([apiLevel, serials]) => {
      const chosenBy = apiLevel === NEWEST_HOST_LEVEL ? 'host' : hostName(apiLevel);
      return survivorsOf(
        serials.map((serial) => describe(serial, chosenBy)),
        options,
      );
    }),
    startEmulators(choice.emulators, { ...options, adb, server, logFolder }),
  ]);
  return { adb, server, adbPort: server.port, devices: separateBuilds(groups.flat()) };
}

/** Returns its serial. */
export async function startHost(
  apiLevel: number,
  server: AdbServer,
  { faults, progress, teardown }: SetUp & { faults: string[] },
): Promise<string> {
  const { serial, stop } = await startHostDevice(await gatherHostParts(faults, progress, apiLevel));
  teardown.add(stop);
  teardown.signal.throwIfAborted();
  teardown.add(() => server.disconnect(serial));
  await server.connect(serial);
  return serial;
}
