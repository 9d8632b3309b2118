import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { provideBuildTools } from '../../toolchain/build-tools.js';
import { provideFixture } from '../../toolchain/fixture-apk.js';
import { findJdk } from '../../toolchain/jdk.js';
import { AdbDevice } from '../adb/adb-device.js';
import { describeApk, installUnlessCurrent } from '../adb/packages.js';
import { driverVersionFor, helperApks, provideDriver } from '../appium/driver.js';
import { startAppium } from '../appium/server.js';
import { sessionCapabilities } from '../appium/session.js';
import { requireAppiumCanUse } from '../fleet/choice.js';
import { connectDevices, type DeviceOptions } from '../fleet/connect.js';
import type { DeviceInfo } from '../device-info.js';
import { keepSettings, startFixture } from '../fleet/fleet.js';
import { survivorsByProfile } from '../fleet/survivors.js';
import { FIXTURE_CAPABILITY, PROFILE_CAPABILITY } from './farm.js';

/** A device with the fixture's build for farms, and an Appium server of its own. */
export interface ServedDevice {
  info: DeviceInfo;
  appiumPort: number;
  stereotype: Record<string, string>;
}

export async function serveDevices(
  options: DeviceOptions,
  logFolder: string,
  jdk = findJdk(),
): Promise<ServedDevice[]> {
  const { progress, teardown } = options;
  requireAppiumCanUse(options.choice);
  const { aapt2 } = await provideBuildTools(jdk, progress);
  const apk = await describeApk(aapt2, (await provideFixture(jdk, progress, options.additions)).farmApk);
  const { adb, server, adbPort, devices } = await connectDevices(options, logFolder);

  const serve = async (info: DeviceInfo): Promise<ServedDevice> => {
    const driver = await provideDriver(driverVersionFor(info.apiLevel), progress);
    const device = new AdbDevice(adbPort, info.id);
    const install = async (): Promise<void> => {
      for (const group of await helperApks(driver, aapt2)) await installUnlessCurrent(device, group);
      await startFixture(device, apk, options);
    };
    // Appium deletes settings as it stops, so they are put back after that.
    await keepSettings(device, info, teardown);
    teardown.signal.throwIfAborted();
    const listen = async (): Promise<number> => {
      const defaults = {
        ...(await sessionCapabilities(info.id, adbPort, server.address.remote)),
        'appium:skipLogcatCapture': false,
      };
      const log = join(logFolder, `appium-${devices.indexOf(info) + 1}.log`);
      const appium = await startAppium(driver, { adb, jdk }, log, [
        // At the usual level, every turn of the bridge would be logged.
        ...['--default-capabilities', JSON.stringify(defaults), '--session-override', '--log-level', 'warn'],
      ]);
      teardown.add(appium.stop);
      return appium.port;
    };
    const [appiumPort] = await Promise.all([listen(), install()]);
    const stereotype = {
      ...{ platformName: 'Android', 'appium:automationName': 'UiAutomator2', 'appium:udid': info.id },
      // Emulators on different machines have the same serials.
      'droidproof:node': randomUUID(),
      [PROFILE_CAPABILITY]: info.profile,
      [FIXTURE_CAPABILITY]: apk.versionName,
    };
    return { info, appiumPort, stereotype };
  };
  return progress.step('Starting Appium and the fixture', () => survivorsByProfile(devices, serve, options));
}
