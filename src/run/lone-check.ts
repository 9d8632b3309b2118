import { AdbDevice } from '../devices/adb/adb-device.js';
import { adbLink } from '../devices/adb/adb-link.js';
import { connectDevices, type DeviceOptions } from '../devices/fleet/connect.js';
import type { DeviceInfo } from '../devices/device-info.js';
import { buildFixture, keepSettings, startFixture } from '../devices/fleet/fleet.js';
import { keptAppiumPort } from '../devices/fleet/kept-host.js';
import { setCurrentCheck } from '../spec/check.js';
import { InfrastructureError, InputError } from '../support/errors.js';
import { DeviceScope } from './worker/device-scope.js';
import { LeasedDevice } from './worker/leased-device.js';

/** Lets a command use the specs' API on one device, with no Appium, WebdriverIO or run folder. */
export async function withFixture<T>(options: DeviceOptions, work: (device: DeviceInfo) => Promise<T>): Promise<T> {
  const { progress, teardown } = options;
  const { adbPort, devices } = await connectDevices(options);
  const [info, ...others] = devices;
  if (!info || others.length > 0) {
    throw new InputError(`Choose one device with --device: ${devices.map(({ id }) => id).join(', ')}.`);
  }
  const { apk, bridgeToken } = await buildFixture(progress);
  const adb = new AdbDevice(adbPort, info.id);
  await keepSettings(adb, info, teardown);
  const isKept = (await keptAppiumPort(adb)) !== undefined;
  await progress.step('Starting the fixture', () => startFixture(adb, apk, options, { isKept }));
  const leased = new LeasedDevice(info, adbLink(adbPort, info.id), bridgeToken);
  teardown.add(() => leased.close());
  const device = new DeviceScope(leased, 'check', 'command');
  await device.enter();
  teardown.add(() => device.end());
  setCurrentCheck({
    device,
    iterations: 1,
    samplingMs: 0,
    needs: new Set(),
    observations: [],
    samples: [],
    attach: () => undefined,
    stop(_, reason) {
      throw new InfrastructureError(reason);
    },
  });
  return work(info);
}
