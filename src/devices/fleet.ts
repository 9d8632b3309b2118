import { join } from 'node:path';
import type { Progress } from '../support/progress.js';
import type { Teardown } from '../support/teardown.js';
import { provideBuildTools } from '../toolchain/build-tools.js';
import { provideFixture } from '../toolchain/fixture-apk.js';
import { findJdk } from '../toolchain/jdk.js';
import { AdbDevice } from './adb/adb-device.js';
import { type Apk, describeApk, installUnlessCurrent } from './adb/packages.js';
import { driverVersionFor, helperApks, provideDriver } from './appium/driver.js';
import { startAppium } from './appium/server.js';
import { connectDevices, type DeviceOptions } from './connect.js';
import type { DeviceInfo } from './device-info.js';
import { launchFixture, stopFixture } from './fixture-app.js';

/** A device with the fixture running, and what it takes to reach it. */
export interface FixtureDevice {
  info: DeviceInfo;
  adbPort: number;
  bridgeToken: string;
}

/** One that an Appium server is ready for, too. */
export interface ReadyDevice extends FixtureDevice {
  appiumPort: number;
}

export interface BuiltFixture {
  apk: Apk;
  bystander: Apk;
  bridgeToken: string;
}

/** Takes the chosen devices from nothing to ready. */
export async function prepareFleet(options: DeviceOptions, logFolder: string): Promise<ReadyDevice[]> {
  const { progress, teardown } = options;
  const { adb, adbPort, devices } = await connectDevices(options);
  const jdk = findJdk();
  const { apk, bystander, bridgeToken } = await buildFixture(progress);
  const ready: ReadyDevice[] = [];
  for (const version of new Set(devices.map(({ apiLevel }) => driverVersionFor(apiLevel)))) {
    const driver = await provideDriver(version, progress);
    const served = devices.filter(({ apiLevel }) => driverVersionFor(apiLevel) === version);
    const serve = async (): Promise<number> => {
      const appium = await startAppium(driver, { adb, jdk }, join(logFolder, 'appium.log'));
      teardown.add(appium.stop);
      return appium.port;
    };
    const helpers = await helperApks(driver, (await provideBuildTools(jdk, progress)).aapt2);
    const startApps = async (device: AdbDevice): Promise<void> => {
      for (const group of [...helpers, [bystander]]) await installUnlessCurrent(device, group);
      await startFixture(device, apk, teardown);
    };
    const [appiumPort] = await progress.step('Starting Appium and the fixture', () =>
      Promise.all([serve(), ...served.map(({ id }) => startApps(new AdbDevice(adbPort, id)))]),
    );
    ready.push(...served.map((info) => ({ info, adbPort, appiumPort, bridgeToken })));
  }
  return ready;
}

export async function buildFixture(progress: Progress): Promise<BuiltFixture> {
  const jdk = findJdk();
  const { apk, bystanderApk, bridgeToken } = await provideFixture(jdk, progress);
  const { aapt2 } = await provideBuildTools(jdk, progress);
  return { apk: await describeApk(aapt2, apk), bystander: await describeApk(aapt2, bystanderApk), bridgeToken };
}

export async function startFixture(device: AdbDevice, apk: Apk, teardown: Teardown): Promise<void> {
  await installUnlessCurrent(device, [apk]);
  teardown.add(() => stopFixture(device));
  await launchFixture(device);
}
