import { once } from 'node:events';
import { join } from 'node:path';
import { AdbDevice } from '../devices/adb/adb-device.js';
import { AdbServer } from '../devices/adb/server.js';
import { parseSingleHost } from '../devices/fleet/choice.js';
import { provideDriver } from '../devices/appium/driver.js';
import { startAppium } from '../devices/appium/server.js';
import { FIXTURE_PACKAGE } from '../devices/fixture-app.js';
import { startHost } from '../devices/fleet/connect.js';
import { requireKnownFaults } from '../devices/host/faults.js';
import { announceAppium } from '../devices/fleet/kept-host.js';
import { ExitCode } from '../support/errors.js';
import { plainProgress as progress } from '../support/progress.js';
import { Teardown } from '../support/teardown.js';
import { abortable } from '../support/wait.js';
import { provideAdb } from '../toolchain/adb-program.js';
import { type Additions, readAdditions } from '../toolchain/additions/additions.js';
import type { JavaSettings } from '../toolchain/additions/settings.js';
import { temporaryFolder } from '../toolchain/cache.js';
import { provideFixture } from '../toolchain/fixture-apk.js';
import { findJdk } from '../toolchain/jdk.js';
import { Interrupts } from './interrupts.js';

export interface HostFlags {
  device?: string[];
  fault?: string[];
  java?: JavaSettings;
  json?: boolean;
}

/** Runs until it is interrupted. */
export async function host({ device = [], fault: faults = [], java, json }: HostFlags): Promise<ExitCode> {
  const apiLevel = parseSingleHost(device);
  requireKnownFaults(faults);
  const interrupted = new Interrupts().next();
  const teardown = new Teardown();
  try {
    const started = await abortable(start(apiLevel, faults, readAdditions(java), teardown), interrupted);
    console.log(json ? JSON.stringify(started) : instructions(started));
    await once(interrupted, 'abort');
    return ExitCode.interrupted;
  } finally {
    await teardown.run();
  }
}

async function start(
  apiLevel: number,
  faults: string[],
  additions: Additions | undefined,
  teardown: Teardown,
): Promise<Record<'serial' | 'adb' | 'apk', string>> {
  const jdk = findJdk();
  const adb = await provideAdb(progress);
  const fixture = await provideFixture(jdk, progress, additions);
  // Other programs will use a server that this starts, so it must find their devices, if it is on the usual port.
  const server = await AdbServer.open(adb, { shared: true, discover: !process.env.ANDROID_ADB_SERVER_PORT });
  teardown.add(() => server.close());
  const serial = await startHost(apiLevel, server, { faults, progress, teardown });
  const logs = temporaryFolder('host');
  teardown.add(logs.remove);
  const appium = await startAppium(
    await provideDriver('current', progress),
    { adb, jdk },
    join(logs.path, 'appium.log'),
  );
  teardown.add(appium.stop);
  await announceAppium(new AdbDevice(server.port, serial), appium.port);
  return { serial, adb: adb.path, apk: fixture.apk };
}

function instructions({ serial, adb, apk }: Record<string, string>): string {
  return [
    `The host device is running as ${serial}. Ctrl-C stops it. To use it:`,
    `  droidproof run --device ${serial}`,
    `  "${adb}" -s ${serial} install "${apk}"`,
    `  "${adb}" -s ${serial} shell am start -W -n ${FIXTURE_PACKAGE}/.MainActivity`,
  ].join('\n');
}
