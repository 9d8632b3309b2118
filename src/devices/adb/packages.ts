import { InfrastructureError } from '../../support/errors.js';
import { type ApkInfo, readApkInfo } from '../../toolchain/apk-info.js';
import type { AdbDevice } from './adb-device.js';

const INSTALL_LIMIT_MS = 180_000;
/** The installed copy is in the way: another signing key, or a newer version. */
const CURED_BY_UNINSTALL =
  /^INSTALL_(FAILED_(UPDATE_INCOMPATIBLE|VERSION_DOWNGRADE)|PARSE_FAILED_INCONSISTENT_CERTIFICATES)$/;

export interface Apk extends ApkInfo {
  file: string;
}

type Installer = Pick<AdbDevice, 'serial' | 'run' | 'push'>;

export async function describeApk(aapt2: string, file: string): Promise<Apk> {
  return { file, ...(await readApkInfo(aapt2, file)) };
}

/** The APKs belong together: if one is absent or of another version, all are installed. */
export async function installUnlessCurrent(device: Installer, apks: Apk[]): Promise<void> {
  const current = await Promise.all(apks.map((apk) => isCurrent(device, apk)));
  if (!current.every(Boolean)) for (const apk of apks) await install(device, apk);
}

async function isCurrent(device: Installer, apk: Apk): Promise<boolean> {
  const dump = (await device.run(['dumpsys', 'package', apk.packageName])).stdout.toString();
  const [, details = ''] = dump.split(`Package [${apk.packageName}]`);
  const field = (pattern: RegExp): string | undefined => pattern.exec(details)?.[1]?.trim();
  return field(/versionCode=(\d+)/) === apk.versionCode && field(/versionName=(.*)/) === apk.versionName;
}

async function install(device: Installer, apk: Apk): Promise<void> {
  const staged = `/data/local/tmp/${apk.packageName}.apk`;
  const attempt = async (): Promise<string | undefined> => {
    const { stdout, stderr } = await device.run(['pm', 'install', '-r', '-t', '-g', staged], INSTALL_LIMIT_MS);
    return installFailure(stdout.toString() + stderr);
  };
  await device.push(apk.file, staged);
  let failure = await attempt();
  if (failure !== undefined && CURED_BY_UNINSTALL.test(failure.split(':')[0] ?? '')) {
    await device.run(['pm', 'uninstall', apk.packageName]);
    failure = await attempt();
  }
  await device.run(['rm', '-f', staged]);
  if (failure !== undefined) {
    throw new InfrastructureError(`${device.serial} refused ${apk.packageName}: ${failure}. ${remedyFor(failure)}`);
  }
}

/** Nothing if it worked. The words decide, as some API levels exit with 0 either way. */
export function installFailure(output: string): string | undefined {
  if (/^Success\b/m.test(output)) return undefined;
  return /Failure \[(.*)\]/.exec(output)?.[1] ?? (output.trim() || 'no answer');
}

function remedyFor(failure: string): string {
  if (failure.includes('INSUFFICIENT_STORAGE')) return 'Free some space on the device.';
  if (failure.includes('USER_RESTRICTED')) return 'Allow installs over USB in its developer options.';
  if (failure.includes('VERIFICATION')) return 'Turn off "Verify apps over USB" in its developer options.';
  return 'Check that the device has finished booting and allows installs over adb.';
}
