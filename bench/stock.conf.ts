// WebdriverIO as it comes: a worker and a default Appium session for each spec file. The hooks only lend the specs the
// bridge, without which they could not run.

import { matchers } from 'droidproof';
import { adbLink } from '../dist/devices/adb/adb-link.js';
import type { Apk } from '../dist/devices/adb/packages.js';
import type { ReadyDevice } from '../dist/devices/fleet/fleet.js';
import { DeviceScope } from '../dist/run/worker/device-scope.js';
import { LeasedDevice } from '../dist/run/worker/leased-device.js';
import { setCurrentCheck } from '../dist/spec/check.js';

export interface StockSettings {
  specs: string[];
  apk: Apk;
  device: ReadyDevice;
}

const settings = JSON.parse(process.env.STOCK_SETTINGS ?? '') as StockSettings;
const { info, adbPort, appiumPort, bridgeToken } = settings.device;
// Those checks are skipped, which saves the peer time.
const lacks = { ...info.limits.lacks, 'hidden-api-policy': 'Appium lifts them before it starts the app' };
const leased = new LeasedDevice({ ...info, limits: { ...info.limits, lacks } }, adbLink(adbPort, info.id), bridgeToken);
let device: DeviceScope | undefined;

/** A test shares its scope with the hooks before it. */
async function enter(context: Mocha.Context): Promise<void> {
  const records = { needs: new Set<never>(), observations: [], samples: [], attach: () => undefined };
  device ??= new DeviceScope(leased, 'check', 'stock');
  setCurrentCheck({ device, iterations: 1, samplingMs: 0, ...records, stop: () => context.skip() });
  await device.enter();
}

export const config: WebdriverIO.Config = {
  specs: settings.specs,
  hostname: '127.0.0.1',
  port: appiumPort,
  maxInstances: 1,
  capabilities: [
    {
      platformName: 'Android',
      'appium:automationName': 'UiAutomator2',
      'appium:appPackage': settings.apk.packageName,
      'appium:appActivity': settings.apk.launchActivity,
      'appium:udid': info.id,
      'appium:adbPort': adbPort,
      // The host device cannot start Appium's Settings app. Leaving that out saves the peer time.
      'appium:skipDeviceInitialization': info.kind === 'host',
    },
  ],
  framework: 'mocha',
  mochaOpts: { timeout: 180_000 },
  logLevel: 'error',
  autoXvfb: false,
  before: () => expect.extend(matchers),
  beforeHook: (_, context: Mocha.Context) => enter(context),
  beforeTest: (_, context: Mocha.Context) => enter(context),
  async afterTest() {
    await device?.end();
    device = undefined;
  },
  after: () => leased.close(),
};
