import { isListening, LOOPBACK } from '../../support/ports.js';
import { AdbDevice } from '../adb/adb-device.js';
import type { AdbServer } from '../adb/server.js';
import { HOST_HARDWARE } from '../host/properties.js';
import { takeDevice } from './leases.js';
import type { SetUp } from '../options.js';

// `droidproof host` keeps a host device and an Appium server running, and runs leave the fixture running there too.

const APPIUM_PROPERTY = 'debug.droidproof.appium';

export async function announceAppium(device: AdbDevice, port: number): Promise<void> {
  await device.shell(['setprop', APPIUM_PROPERTY, String(port)]);
}

/** Nothing unless the device is a kept host whose Appium is up. */
export async function keptAppiumPort(device: AdbDevice): Promise<number | undefined> {
  const properties = await device.properties();
  const port = Number(properties.get(APPIUM_PROPERTY));
  const isKept = properties.get('ro.hardware') === HOST_HARDWARE && port > 0 && port < 65536;
  return isKept && (await isListening(port)) ? port : undefined;
}

/** Takes a kept host of this level that has no fault and that no other run has, if there is one. */
export async function leaseKeptHost(apiLevel: number, server: AdbServer, { teardown }: SetUp): Promise<string[]> {
  for (const { serial, state } of await server.devices()) {
    if (state !== 'device' || !serial.startsWith(`${LOOPBACK}:`)) continue;
    const properties = await new AdbDevice(server.port, serial).properties().catch(() => undefined);
    const isHealthy = properties?.has(APPIUM_PROPERTY) && !properties.get('ro.droidproof.faults');
    const isOfLevel = properties?.get('ro.build.version.sdk') === String(apiLevel);
    const release = isHealthy && isOfLevel && (await takeDevice(serial));
    if (!release) continue;
    teardown.add(release);
    return [serial];
  }
  return [];
}
