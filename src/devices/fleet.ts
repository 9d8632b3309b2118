import { join } from 'node:path';
import type { Progress } from '../support/progress.js';
import type { Teardown } from '../support/teardown.js';
import { waitUntil } from '../support/wait.js';
import { provideAdb } from '../toolchain/adb-program.js';
import { readApkInfo } from '../toolchain/apk-info.js';
import { provideBuildTools } from '../toolchain/build-tools.js';
import { type Fixture, provideFixture } from '../toolchain/fixture-apk.js';
import type { Jdk } from '../toolchain/jdk.js';
import { AdbDevice } from './adb/adb-device.js';
import { type Apk, installUnlessCurrent } from './adb/packages.js';
import { AdbServer } from './adb/server.js';
import { driverVersionFor, helperApks, provideDriver } from './appium/driver.js';
import { startAppium } from './appium/server.js';
import { describeUnusable, type DeviceChoice, requireUsable } from './choice.js';
import { describeDevice, type DeviceInfo } from './device-info.js';
import { launchFixture, stopFixture } from './fixture-app.js';
import { gatherHostParts, startHostDevice } from './host/host-device.js';

const BOOT_LIMIT_MS = 300_000;

/** A device with the fixture running, and all that a worker needs to reach it. */
export interface ReadyDevice {
  info: DeviceInfo;
  adbPort: number;
  appiumPort: number;
  bridgeToken: string;
}

export interface FleetOptions {
  choice: DeviceChoice;
  faults: string[];
  jdk: Jdk;
  logFolder: string;
  progress: Progress;
  teardown: Teardown;
}

/** Takes the chosen devices from nothing to ready. Whatever it starts is added to the teardown. */
export async function prepareFleet(options: FleetOptions): Promise<ReadyDevice[]> {
  const { choice, faults, jdk, progress, teardown } = options;
  const adb = await provideAdb(progress);
  const hostOnly = choice.serials.length === 0 && (choice.hosts > 0 || faults.length > 0);
  const server = await AdbServer.open(adb, { discover: !hostOnly });
  teardown.add(() => server.close());
  const serials = hostOnly ? [] : await runningDevices(server, choice, progress);
  const fixture = await provideFixture(jdk, progress);
  const hosts = serials.length === 0 ? Math.max(choice.hosts, 1) : choice.hosts;
  serials.push(...(await startHosts(hosts, server, fixture, options)));

  const infos = await Promise.all(serials.map((serial) => describeWhenBooted(new AdbDevice(server.port, serial))));
  const { aapt2 } = await provideBuildTools(jdk, progress);
  const fixtureApk = { file: fixture.apk, ...(await readApkInfo(aapt2, fixture.apk)) };
  const ready: ReadyDevice[] = [];
  for (const version of new Set(infos.map(({ apiLevel }) => driverVersionFor(apiLevel)))) {
    const driver = await provideDriver(version, progress);
    const served = infos.filter(({ apiLevel }) => driverVersionFor(apiLevel) === version);
    const serve = async (): Promise<number> => {
      const appium = await startAppium(driver, { adb, jdk }, join(options.logFolder, 'appium.log'));
      teardown.add(appium.stop);
      return appium.port;
    };
    const apks = [[fixtureApk], ...(await helperApks(driver, aapt2))];
    const [appiumPort] = await progress.step('Starting Appium and the fixture', () =>
      Promise.all([serve(), ...served.map(({ id }) => startApps(new AdbDevice(server.port, id), apks, teardown))]),
    );
    ready.push(...served.map((info) => ({ info, adbPort: server.port, appiumPort, bridgeToken: fixture.bridgeToken })));
  }
  return ready;
}

/** The devices that were named or, when none was, the running emulators. A phone is used only when named. */
async function runningDevices(server: AdbServer, { serials }: DeviceChoice, progress: Progress): Promise<string[]> {
  const listed = await server.devices();
  for (const serial of serials) requireUsable(serial, listed);
  if (serials.length > 0) return [...serials];
  const emulators = listed.filter(({ serial }) => serial.startsWith('emulator-'));
  for (const device of emulators) if (device.state !== 'device') progress.warn(describeUnusable(device));
  return emulators.filter(({ state }) => state === 'device').map(({ serial }) => serial);
}

export async function startHosts(
  count: number,
  server: AdbServer,
  fixture: Fixture,
  { jdk, faults, progress, teardown }: Pick<FleetOptions, 'jdk' | 'faults' | 'progress' | 'teardown'>,
): Promise<string[]> {
  const serials: string[] = [];
  while (serials.length < count) {
    const { serial, stop } = await startHostDevice(await gatherHostParts(jdk, fixture, faults, progress));
    teardown.add(stop);
    teardown.add(() => server.disconnect(serial));
    await server.connect(serial);
    serials.push(serial);
  }
  return serials;
}

async function describeWhenBooted(device: AdbDevice): Promise<DeviceInfo> {
  const booted = async (): Promise<boolean> => (await device.shell(['getprop', 'sys.boot_completed'])).trim() === '1';
  await waitUntil(BOOT_LIMIT_MS, `${device.serial} to finish booting`, booted);
  return describeDevice(device.serial, await device.properties());
}

async function startApps(device: AdbDevice, apkGroups: Apk[][], teardown: Teardown): Promise<void> {
  for (const group of apkGroups) await installUnlessCurrent(device, group);
  teardown.add(() => stopFixture(device));
  await launchFixture(device);
}
