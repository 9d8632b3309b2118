import { runProgram } from '../support/child.js';

export interface ApkInfo {
  packageName: string;
  versionCode: string;
  versionName: string;
  minSdk: number;
  targetSdk: number;
  /** Full class name. */
  launchActivity?: string;
}

export async function readApkInfo(aapt2: string, apk: string): Promise<ApkInfo> {
  const badging = await runProgram(aapt2, ['dump', 'badging', apk]);
  const field = (pattern: RegExp): string | undefined => pattern.exec(badging)?.[1];
  return {
    packageName: field(/^package: name='([^']*)'/m) ?? '',
    versionCode: field(/^package:.* versionCode='(\d+)'/m) ?? '0',
    // The package manager prints a missing name as "null".
    versionName: field(/^package:.* versionName='([^']+)'/m) ?? 'null',
    minSdk: Number(field(/^(?:minS|s)dkVersion:'(\d+)'/m) ?? 1),
    targetSdk: Number(field(/^targetSdkVersion:'(\d+)'/m) ?? 1),
    launchActivity: field(/^launchable-activity: name='([^']*)'/m),
  };
}
