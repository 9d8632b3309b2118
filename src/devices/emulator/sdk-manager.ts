import { dirname, join } from 'node:path';
import { runProgram } from '../../support/child.js';
import { InfrastructureError, InputError } from '../../support/errors.js';
import { isFile } from '../../support/files.js';
import { downloadEnvironment } from '../../support/proxy.js';
import { findEmulatorSdk, findSdkTool } from '../../toolchain/android-sdk.js';
import { findJdk } from '../../toolchain/jdk.js';
import { exclusively } from '../fleet/leases.js';
import type { SetUp } from '../options.js';

const TOOL_LIMIT_MS = 300_000;
const INSTALL_LIMIT_MS = 3_600_000;
/** sdkmanager asks once for each licence of the packages that it is installing. */
const YES_TO_EACH = 'y\n'.repeat(20);

export const INSTALL_SDK =
  'Install Android Studio, or unpack the command-line tools from developer.android.com/studio into ' +
  'SDK/cmdline-tools/latest, and set ANDROID_HOME to SDK.';
export const INSTALL_TOOLS =
  'Install "Android SDK Command-line Tools" in Android Studio\'s SDK Manager, or unpack them into cmdline-tools/latest.';

export function requireSdk(): string {
  const root = findEmulatorSdk();
  if (root) return root;
  throw new InfrastructureError(`No Android SDK was found in ANDROID_HOME or the usual folders. ${INSTALL_SDK}`);
}

/** The tools disagree about which variable wins, and the emulator refuses two that differ. */
export function sdkEnvironment(root: string): NodeJS.ProcessEnv {
  return { ANDROID_HOME: root, ANDROID_SDK_ROOT: root };
}

export function runSdkTool(
  root: string,
  name: 'sdkmanager' | 'avdmanager',
  args: string[],
  { env = {}, input = '', limitMs = TOOL_LIMIT_MS } = {},
): Promise<string> {
  // Their launchers take a version with no dot, such as "25", for an old one. findJdk has already checked it.
  const java = { JAVA_HOME: findJdk().home, SKIP_JDK_VERSION_CHECK: 'true' };
  const environment = { ...downloadEnvironment(), ...sdkEnvironment(root), ...java, ...env };
  return runProgram(requireTool(root, name), args, { env: environment, input, limitMs });
}

function requireTool(root: string, name: 'sdkmanager' | 'avdmanager'): string {
  const tool = findSdkTool(root, name);
  if (tool) return tool;
  throw new InfrastructureError(`The SDK in ${root} has no ${name}. ${INSTALL_TOOLS}`);
}

/** What the SDK's repository offers, as sdkmanager prints it. */
export function listPackages(root: string, wanted: string, setUp: SetUp): Promise<string> {
  requireConsentIfUnasked(root, wanted, setUp);
  return setUp.progress.step(`Looking for ${wanted}`, () =>
    runSdkTool(root, 'sdkmanager', [`--sdk_root=${root}`, '--list']),
  );
}

/** Installs one package, unless `isInstalled`. That is also the only proof: sdkmanager exits with 0 when it declines. */
export async function providePackage(
  root: string,
  id: string,
  isInstalled: () => boolean,
  setUp: SetUp,
): Promise<void> {
  if (isInstalled()) return;
  requireConsentIfUnasked(root, id, setUp);
  await exclusively(`the SDK in ${root}`, setUp, async () => {
    if (isInstalled()) return;
    const input = setUp.emulator?.acceptLicences ? YES_TO_EACH : '';
    const output = await setUp.progress.step(`Installing ${id}`, () =>
      runSdkTool(root, 'sdkmanager', [`--sdk_root=${root}`, '--install', id], { input, limitMs: INSTALL_LIMIT_MS }),
    );
    if (isInstalled()) return;
    if (output.includes('license is not accepted')) throw licenceNeeded(root, id);
    throw new InfrastructureError(`sdkmanager did not install ${id}:\n${output.slice(-1000).trim()}`);
  });
}

/** From version 23 sdkmanager hands over to another program, which accepts licences without asking. */
function requireConsentIfUnasked(root: string, wanted: string, { emulator }: SetUp): void {
  const asksFirst = isFile(join(dirname(requireTool(root, 'sdkmanager')), '../lib/sdkmanager-classpath.jar'));
  if (!asksFirst && !emulator?.acceptLicences) throw licenceNeeded(root, wanted);
}

function licenceNeeded(root: string, wanted: string): InputError {
  return new InputError(
    `Installing ${wanted} into ${root} means accepting Google's licence (developer.android.com/studio/terms). ` +
      'If you accept it, add --accept-licences. Or install it yourself, with sdkmanager or Android Studio.',
  );
}
