import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesUnder } from '../../support/files.js';
import { packageFolder } from '../../support/package-folder.js';
import type { Progress } from '../../support/progress.js';
import { cached, keyedName } from '../../toolchain/cache.js';
import { installPackage } from '../../toolchain/npm.js';
import { type Apk, describeApk } from '../adb/packages.js';

const DRIVER = 'appium-uiautomator2-driver';
/** From version 6 the driver refuses API 24 and 25, so those get the last version before it. */
const OLDEST_API_OF_CURRENT_DRIVER = 26;
const OLDER_DRIVER = '5.0.7';

/** An installed UiAutomator2 driver. */
export interface Driver {
  /** An APPIUM_HOME that holds this driver alone. */
  home: string;
  folder: string;
}

export function driverVersionFor(apiLevel: number): 'current' | 'older' {
  return apiLevel >= OLDEST_API_OF_CURRENT_DRIVER ? 'current' : 'older';
}

export function provideDriver(version: 'current' | 'older', progress: Progress): Promise<Driver> {
  return version === 'current' ? linkCurrentDriver() : fetchOlderDriver(progress);
}

/** Appium writes into its home, so it gets one in the cache, and the user's own is left alone. */
async function linkCurrentDriver(): Promise<Driver> {
  const folder = packageFolder(DRIVER);
  const { version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as { version: string };
  const home = await cached(keyedName('appium-home', [], folder, version), (draft) => {
    writeManifest(draft, version);
    link(draft, DRIVER, folder);
    return Promise.resolve();
  });
  return { home, folder };
}

async function fetchOlderDriver(progress: Progress): Promise<Driver> {
  const appium = packageFolder('appium');
  const home = await cached(keyedName('appium-home', [], appium, OLDER_DRIVER), (draft) =>
    progress.step(`Fetching the Appium driver for API levels below ${OLDEST_API_OF_CURRENT_DRIVER}`, async () => {
      writeManifest(draft, OLDER_DRIVER);
      await installPackage(DRIVER, OLDER_DRIVER, draft);
      link(draft, 'appium', appium);
    }),
  );
  return { home, folder: join(home, 'node_modules', DRIVER) };
}

function writeManifest(home: string, version: string): void {
  writeFileSync(join(home, 'package.json'), JSON.stringify({ dependencies: { [DRIVER]: version } }));
}

function link(home: string, name: string, target: string): void {
  mkdirSync(join(home, 'node_modules'), { recursive: true });
  symlinkSync(target, join(home, 'node_modules', name), 'junction');
}

/** The apps that the driver needs on a device, in groups whose members must come from the same release. */
export async function helperApks(driver: Driver, aapt2: string): Promise<Apk[][]> {
  const apksOf = (name: string): Promise<Apk[]> =>
    Promise.all(
      filesUnder(join(packageFolder(name, driver.folder), 'apks'), '.apk').map((file) => describeApk(aapt2, file)),
    );
  const [server, settings] = await Promise.all([apksOf('appium-uiautomator2-server'), apksOf('io.appium.settings')]);
  // Its releases have different signing keys, so one cannot replace another, and our sessions never start it.
  return [server, settings.map((apk) => ({ ...apk, anyVersionWillDo: true }))];
}
