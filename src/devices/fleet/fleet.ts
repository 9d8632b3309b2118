import { join } from 'node:path';
import type { Progress } from '../../support/progress.js';
import { Teardown } from '../../support/teardown.js';
import type { Additions } from '../../toolchain/additions/additions.js';
import { provideBuildTools } from '../../toolchain/build-tools.js';
import { provideFixture } from '../../toolchain/fixture-apk.js';
import { findJdk } from '../../toolchain/jdk.js';
import { AdbDevice } from '../adb/adb-device.js';
import { type Apk, describeApk, installUnlessCurrent } from '../adb/packages.js';
import type { HostAndPort } from '../adb/server-address.js';
import { driverVersionFor, helperApks, provideDriver } from '../appium/driver.js';
import { startAppium } from '../appium/server.js';
import { requireAppiumCanUse } from './choice.js';
import { connectDevices, type DeviceOptions } from './connect.js';
import type { DeviceInfo } from '../device-info.js';
import { grantListening, launchFixture, openBridgeSocket, stopFixture } from '../fixture-app.js';
import { awaitFixtureOnScreen } from '../readiness/fixture-readiness.js';
import { saveHiddenApiPolicy } from '../readiness/hidden-api-policy.js';
import { keptAppiumPort } from './kept-host.js';
import type { SetUp } from '../options.js';
import { keptListening, recoverDevice } from '../readiness/recovery.js';
import { survivorsOf } from './survivors.js';

/** A device with the fixture running, and what it takes to reach it. */
export interface FixtureDevice {
  info: DeviceInfo;
  adbPort: number;
  bridgeToken: string;
}

/** One that an Appium server is ready for, too. */
export interface ReadyDevice extends FixtureDevice {
  appiumPort: number;
  /** The adb server, if it is on another machine. */
  remoteAdb?: HostAndPort;
}

export interface FleetMember {
  device: ReadyDevice;
  /** Readies it again after a fault, which may change its Appium port. Rejects if the device has gone. */
  recover: () => Promise<void>;
}

export interface BuiltFixture {
  apk: Apk;
  bystander: Apk;
  bridgeToken: string;
}

/** Takes the chosen devices from nothing to ready. */
export async function prepareFleet(options: DeviceOptions, logFolder: string): Promise<FleetMember[]> {
  const { progress, teardown } = options;
  requireAppiumCanUse(options.choice);
  const { adb, server, adbPort, devices } = await connectDevices(options, logFolder);
  const jdk = findJdk();
  const { apk, bystander, bridgeToken } = await buildFixture(progress, options.additions, jdk);
  const { aapt2 } = await provideBuildTools(jdk, progress);
  const members: FleetMember[] = [];
  // Appium deletes settings as it stops, so they are put back after that.
  const afterAppium = new Teardown();
  teardown.add(() => afterAppium.run());
  for (const version of new Set(devices.map(({ apiLevel }) => driverVersionFor(apiLevel)))) {
    const driver = await provideDriver(version, progress);
    const helpers = await helperApks(driver, aapt2);
    const serve = keptListening(async () => {
      teardown.signal.throwIfAborted();
      const appium = await startAppium(driver, { adb, jdk }, join(logFolder, 'appium.log'));
      teardown.add(appium.stop);
      return appium.port;
    });
    const prepare = async (info: DeviceInfo): Promise<FleetMember> => {
      const adbDevice = new AdbDevice(adbPort, info.id);
      const keptPort = await keptAppiumPort(adbDevice);
      const startApps = async (): Promise<void> => {
        await keepSettings(adbDevice, info, afterAppium);
        for (const group of [...helpers, [bystander]]) await installUnlessCurrent(adbDevice, group);
        await startFixture(adbDevice, apk, options, { isKept: keptPort !== undefined });
      };
      const [appiumPort] = await Promise.all([keptPort ?? serve(), startApps()]);
      const device = { info, adbPort, appiumPort, bridgeToken, remoteAdb: server.address.remote };
      const recover = async (): Promise<void> => {
        await recoverDevice(server, info.id, teardown.signal);
        device.appiumPort = (await keptAppiumPort(adbDevice)) ?? (await serve());
      };
      return { device, recover };
    };
    const served = devices.filter(({ apiLevel }) => driverVersionFor(apiLevel) === version);
    const prepareProfile = (profile: string): Promise<FleetMember[]> =>
      survivorsOf(served.filter((info) => info.profile === profile).map(prepare), options);
    const profiles = [...new Set(served.map(({ profile }) => profile))];
    const step = progress.step('Starting Appium and the fixture', () => Promise.all(profiles.map(prepareProfile)));
    members.push(...(await step).flat());
  }
  return members;
}

export async function buildFixture(progress: Progress, additions?: Additions, jdk = findJdk()): Promise<BuiltFixture> {
  const { apk, bystanderApk, bridgeToken } = await provideFixture(jdk, progress, additions);
  const { aapt2 } = await provideBuildTools(jdk, progress);
  return { apk: await describeApk(aapt2, apk), bystander: await describeApk(aapt2, bystanderApk), bridgeToken };
}

/** Has the device's settings put back. One that the run started is thrown away, so it needs none of that. */
export async function keepSettings(device: AdbDevice, { id, choice }: DeviceInfo, teardown: Teardown): Promise<void> {
  if (choice === id) teardown.add(await saveHiddenApiPolicy(device));
}

/** On a kept host it is used as it is found, and left running. */
export async function startFixture(device: AdbDevice, apk: Apk, setUp: SetUp, { isKept = false } = {}): Promise<void> {
  await installUnlessCurrent(device, [apk]);
  await grantListening(device);
  setUp.teardown.signal.throwIfAborted();
  if (!isKept) setUp.teardown.add(() => stopFixture(device));
  const running = isKept ? await openBridgeSocket(device) : undefined;
  if (running) running.destroy();
  else await launchFixture(device);
  await awaitFixtureOnScreen(device, setUp);
}
