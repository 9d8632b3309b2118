import { InfrastructureError } from '../../support/errors.js';
import { type ApkInfo, recallApkInfo } from '../../toolchain/apk-info.js';
import type { AdbDevice } from './adb-device.js';
import { dumpsys } from './dumpsys.js';

const INSTALL_LIMIT_MS = 180_000;
const OUR_PACKAGES = 'dev.droidproof.';
/** The installed copy is in the way: another signing key, or a newer version. */
const CURED_BY_UNINSTALL =
  /^INSTALL_(FAILED_(UPDATE_INCOMPATIBLE|VERSION_DOWNGRADE)|PARSE_FAILED_INCONSISTENT_CERTIFICATES)\b/;
const REMEDIES: [cause: RegExp, remedy: string][] = [
  [/INSUFFICIENT_STORAGE|not enough space|No space left/, 'Free some space on the device.'],
  [/USER_RESTRICTED|ABORTED|CANCELED_BY_USER/, 'Allow installs over USB in its developer options, and on its screen.'],
  [/VERIFICATION/, 'Turn off "Verify apps over USB" in its developer options.'],
  [/(OLDER|NEWER)_SDK|DEPRECATED_SDK_VERSION/, 'The app does not support its API level. Use another device.'],
  [/NO_MATCHING_ABIS/, 'The app has no code for its processor. Use another device.'],
  [
    /DUPLICATE_PERMISSION|CONFLICTING_PROVIDER|SHARED_USER/,
    'Another app on it has the same name for a part. Remove that.',
  ],
  [
    /INSTALL_PARSE_FAILED|INVALID_APK/,
    "The APK is damaged. Remove droidproof's cache, and install its packages again.",
  ],
  [
    /Can't find service|Broken pipe|DeadObject|system running/,
    'Its system server has crashed or is starting. Restart it.',
  ],
];

export interface Apk extends ApkInfo {
  file: string;
  /** Whichever version a device has is kept. */
  anyVersionWillDo?: boolean;
}

type Installer = Pick<AdbDevice, 'serial' | 'run' | 'shell' | 'push'>;

export async function describeApk(aapt2: string, file: string): Promise<Apk> {
  return { file, ...(await recallApkInfo(aapt2, file)) };
}

/** The APKs belong together: if one is absent or of another version, all are installed. */
export async function installUnlessCurrent(device: Installer, apks: Apk[]): Promise<void> {
  const current = await Promise.all(apks.map((apk) => isCurrent(device, apk)));
  if (!current.every(Boolean)) for (const apk of apks) await install(device, apk);
}

async function isCurrent(device: Installer, apk: Apk): Promise<boolean> {
  const dump = await dumpsys(device, 'package', apk.packageName);
  const [, details = ''] = dump.split(`Package [${apk.packageName}]`);
  if (apk.anyVersionWillDo) return details !== '';
  const field = (pattern: RegExp): string | undefined => pattern.exec(details)?.[1]?.trim();
  return field(/versionCode=(\d+)/) === apk.versionCode && field(/versionName=(.*)/) === apk.versionName;
}

async function install(device: Installer, apk: Apk): Promise<void> {
  const staged = `/data/local/tmp/${apk.packageName}.apk`;
  const attempt = async (grant = ['-g']): Promise<string | undefined> => {
    // -d allows an older version where the build or the app is debuggable, as on most emulators.
    const { stdout, stderr } = await device.run(
      ['pm', 'install', '-r', '-d', '-t', ...grant, staged],
      INSTALL_LIMIT_MS,
    );
    const failure = installFailure(stdout.toString() + stderr);
    // Some makers do not let the shell grant permissions. That costs only the checks of sound.
    return grant.length > 0 && failure?.includes('INSTALL_GRANT_RUNTIME_PERMISSIONS') ? attempt([]) : failure;
  };
  await device.push(apk.file, staged);
  let failure = await attempt();
  // An uninstall deletes the app's data, so it is for the user to decide on any app but our own.
  if (failure !== undefined && CURED_BY_UNINSTALL.test(failure) && apk.packageName.startsWith(OUR_PACKAGES)) {
    await device.run(['pm', 'uninstall', apk.packageName], INSTALL_LIMIT_MS);
    failure = await attempt();
  }
  await device.run(['rm', '-f', staged]);
  if (failure === undefined) return;
  const remedy = CURED_BY_UNINSTALL.test(failure)
    ? `Another copy is in the way. If you can spare it, run: adb -s ${device.serial} uninstall ${apk.packageName}`
    : remedyFor(failure);
  throw new InfrastructureError(`${device.serial} refused ${apk.packageName}: ${failure}. ${remedy}`);
}

/** Nothing if it worked. The words decide, as some API levels exit with 0 either way. */
export function installFailure(output: string): string | undefined {
  if (/^Success\b/m.test(output)) return undefined;
  return /Failure \[(.*)\]/.exec(output)?.[1] ?? (output.trim() || 'no answer');
}

function remedyFor(failure: string): string {
  const known = REMEDIES.find(([cause]) => cause.test(failure));
  return known?.[1] ?? 'Check that the device has finished booting and allows installs over adb.';
}
