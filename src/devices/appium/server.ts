import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Child } from '../../support/child.js';
import { packageFolder } from '../../support/package-folder.js';
import { packageRoot } from '../../support/package-root.js';
import { freePort, isListening, LOOPBACK } from '../../support/ports.js';
import { withoutProxies } from '../../support/proxy.js';
import { waitUntil } from '../../support/wait.js';
import type { AdbProgram } from '../../toolchain/adb-program.js';
import type { Jdk } from '../../toolchain/jdk.js';
import type { Driver } from './driver.js';

const START_LIMIT_MS = 90_000;

export interface AppiumServer {
  port: number;
  stop: () => Promise<void>;
}

/** On loopback, with no insecure feature allowed. */
export async function startAppium(
  driver: Driver,
  tools: { adb: AdbProgram; jdk: Jdk },
  logFile: string,
  moreArgs: string[] = [],
): Promise<AppiumServer> {
  const port = await freePort();
  // A hook slows every import, so only a path that needs it gets it.
  const hook = pathToFileURL(join(packageRoot, 'dist/devices/appium/path-imports.js')).href;
  const args = [
    ...(/[#?%\\]/.test(driver.home) && process.platform !== 'win32' ? ['--import', hook] : []),
    ...[join(packageFolder('appium'), 'index.js'), 'server', '--address', LOOPBACK, '--port', String(port)],
    ...['--log-no-colors', '--log-timestamp', '--log-level', 'info', ...moreArgs],
  ];
  const env = {
    // It speaks only to loopback, and some of its driver's requests would go to a proxy.
    ...withoutProxies(),
    APPIUM_HOME: driver.home,
    ANDROID_HOME: tools.adb.androidHome,
    ANDROID_SDK_ROOT: tools.adb.androidHome,
    JAVA_HOME: tools.jdk.home,
    NODE_OPTIONS: '',
  };
  // Appium reads a config file from its working folder, and the user's could switch relaxed security on.
  const child = new Child(process.execPath, args, { cwd: driver.home, env, logFile });
  await waitUntil(START_LIMIT_MS, `Appium to start (see ${logFile})`, () => {
    if (!child.isRunning) throw child.failure('Appium could not start');
    return isListening(port);
  });
  return { port, stop: () => child.stop() };
}
