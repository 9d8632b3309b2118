import { mkdirSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { AdbDevice } from '../dist/devices/adb/adb-device.js';
import { installUnlessCurrent } from '../dist/devices/adb/packages.js';
import { driverVersionFor, provideDriver } from '../dist/devices/appium/driver.js';
import { startAppium } from '../dist/devices/appium/server.js';
import { parseSingleDevice } from '../dist/devices/fleet/choice.js';
import { connectDevices } from '../dist/devices/fleet/connect.js';
import { buildFixture } from '../dist/devices/fleet/fleet.js';
import { BUILT_IN_SPECS, findSpecFiles } from '../dist/run/spec-files.js';
import { runProgram } from '../dist/support/child.js';
import { packageFolder } from '../dist/support/package-folder.js';
import { plainProgress as progress } from '../dist/support/progress.js';
import { Teardown } from '../dist/support/teardown.js';
import { provideBuildTools } from '../dist/toolchain/build-tools.js';
import { temporaryFolder } from '../dist/toolchain/cache.js';
import { findJdk } from '../dist/toolchain/jdk.js';
import { timeRun, warmUp } from './command.js';
import type { Results } from './results.js';
import type { StockSettings } from './stock.conf.js';

const STOCK_LIMIT_MS = 3_600_000;

/** Ours includes its reports; the peer writes none. */
export async function benchSuite(device: string): Promise<Results> {
  const specs = findSpecFiles(['memory-file', 'shared-memory'], BUILT_IN_SPECS);
  await warmUp(device);
  const { exitMs: ours } = await timeRun(['--device', device, ...specs.flatMap((file) => ['--spec', file])]);
  const began = performance.now();
  await runInStockWebdriverio(device, specs);
  return { suite: { ours, peer: performance.now() - began } };
}

async function runInStockWebdriverio(device: string, specs: string[]): Promise<void> {
  const [teardown, scratch] = [new Teardown(), temporaryFolder('bench')];
  teardown.add(scratch.remove);
  try {
    const choice = parseSingleDevice([device]);
    const { adb, adbPort, devices } = await connectDevices({ choice, faults: [], progress, teardown });
    const info = devices[0]!;
    const driver = await provideDriver(driverVersionFor(info.apiLevel), progress);
    // A default session reads its helpers' APKs with the SDK's aapt2.
    const [jdk, androidHome] = [findJdk(), scratch.path];
    mkdirSync(join(androidHome, 'platform-tools'));
    const { aapt2 } = await provideBuildTools(jdk, progress);
    for (const tool of [adb.path, aapt2]) symlinkSync(tool, join(androidHome, 'platform-tools', basename(tool)));
    const appium = await startAppium(driver, { adb: { ...adb, androidHome }, jdk }, join(scratch.path, 'appium.log'));
    teardown.add(appium.stop);
    const { apk, bridgeToken } = await buildFixture(progress);
    await installUnlessCurrent(new AdbDevice(adbPort, info.id), [apk]);
    const settings: StockSettings = { specs, apk, device: { info, adbPort, bridgeToken, appiumPort: appium.port } };
    const wdio = join(packageFolder('@wdio/cli'), 'bin/wdio.js');
    await runProgram(process.execPath, [wdio, 'run', fileURLToPath(import.meta.resolve('./stock.conf.ts'))], {
      env: { STOCK_SETTINGS: JSON.stringify(settings) },
      limitMs: STOCK_LIMIT_MS,
    });
  } finally {
    await teardown.run();
  }
}
