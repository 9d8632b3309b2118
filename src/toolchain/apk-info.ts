import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runProgram } from '../support/child.js';
import { cached, keyedName } from './cache.js';

const BADGING = 'badging.txt';

export interface ApkInfo {
  packageName: string;
  versionCode: string;
  versionName: string;
  minSdk: number;
  targetSdk: number;
  /** Full class name. */
  launchActivity?: string;
  requestedPermissions: string[];
}

export async function readApkInfo(aapt2: string, apk: string): Promise<ApkInfo> {
  return parseBadging(await dumpBadging(aapt2, apk));
}

/** For the APKs that every run asks about, as aapt2 takes a quarter of a second over Appium's. */
export async function recallApkInfo(aapt2: string, apk: string): Promise<ApkInfo> {
  const { size, mtimeMs } = statSync(apk);
  const folder = await cached(keyedName('apk-info', [], apk, `${size} ${mtimeMs}`), async (draft) =>
    writeFileSync(join(draft, BADGING), await dumpBadging(aapt2, apk)),
  );
  return parseBadging(readFileSync(join(folder, BADGING), 'utf8'));
}

function dumpBadging(aapt2: string, apk: string): Promise<string> {
  return runProgram(aapt2, ['dump', 'badging', apk]);
}

function parseBadging(badging: string): ApkInfo {
  const field = (pattern: RegExp): string | undefined => pattern.exec(badging)?.[1];
  return {
    packageName: field(/^package: name='([^']*)'/m) ?? '',
    versionCode: field(/^package:.* versionCode='(\d+)'/m) ?? '0',
    // The package manager prints a missing name as "null".
    versionName: field(/^package:.* versionName='([^']+)'/m) ?? 'null',
    minSdk: Number(field(/^(?:minS|s)dkVersion:'(\d+)'/m) ?? 1),
    targetSdk: Number(field(/^targetSdkVersion:'(\d+)'/m) ?? 1),
    launchActivity: field(/^launchable-activity: name='([^']*)'/m),
    requestedPermissions: [...badging.matchAll(/^uses-permission: name='([^']*)'/gm)].map(([, name = '']) => name),
  };
}
