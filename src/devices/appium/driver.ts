import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesUnder } from '../../support/files.js';
import { packageFolder } from '../../support/package-folder.js';
import { readApkInfo } from '../../toolchain/apk-info.js';
import { cached, keyedName } from '../../toolchain/cache.js';
import type { Apk } from '../adb/packages.js';

const DRIVER = 'appium-uiautomator2-driver';

/** An installed UiAutomator2 driver. */
export interface Driver {
  /** An APPIUM_HOME that holds this driver alone. */
  home: string;
  folder: string;
}

/** Appium writes into its home, so it gets one in the cache, and the user's own is left alone. */
export async function provideDriver(): Promise<Driver> {
  const folder = packageFolder(DRIVER);
  const { version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as { version: string };
  const home = await cached(keyedName('appium-home', [], folder, version), (draft) => {
    mkdirSync(join(draft, 'node_modules'));
    symlinkSync(folder, join(draft, 'node_modules', DRIVER), 'junction');
    writeFileSync(join(draft, 'package.json'), JSON.stringify({ devDependencies: { [DRIVER]: version } }));
    return Promise.resolve();
  });
  return { home, folder };
}

/** The apps that the driver needs on a device, in groups whose members must come from the same release. */
export async function helperApks(driver: Driver, aapt2: string): Promise<Apk[][]> {
  const describe = async (file: string): Promise<Apk> => ({ file, ...(await readApkInfo(aapt2, file)) });
  const groups = ['appium-uiautomator2-server', 'io.appium.settings'].map((name) =>
    filesUnder(join(packageFolder(name, driver.folder), 'apks'), '.apk'),
  );
  return Promise.all(groups.map((files) => Promise.all(files.map(describe))));
}
