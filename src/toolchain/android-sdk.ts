import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { entriesOf, isFile } from '../support/files.js';
import { readIni } from '../support/ini.js';
import { executableName, findWindowsProgram } from './programs.js';

/** The newest API level whose members the fixture's sources name. */
export const OLDEST_COMPILE_API = 27;

/** The installed Android SDKs, the one that the user named first. */
export function sdkRoots(env: NodeJS.ProcessEnv = process.env, user = homedir()): string[] {
  const usual = ['Android/Sdk', 'Library/Android/sdk', 'AppData/Local/Android/Sdk'].map((path) => join(user, path));
  return [env.ANDROID_HOME, env.ANDROID_SDK_ROOT, ...usual].filter(
    (root): root is string => root !== undefined && existsSync(root),
  );
}

/** The newest installed platform's android.jar that the fixture compiles against. */
export function findAndroidJar(roots: string[] = sdkRoots()): string | undefined {
  const platforms = roots
    .flatMap((root) => entriesOf(join(root, 'platforms')))
    .map((folder) => ({ jar: join(folder, 'android.jar'), api: Number(/^android-(\d+)/.exec(basename(folder))?.[1]) }))
    .filter(({ jar, api }) => api >= OLDEST_COMPILE_API && isFile(jar));
  return platforms.sort((a, b) => b.api - a.api)[0]?.jar;
}

/** The SDK to start emulators from: the first that has the emulator, or the tools to install it. */
export function findEmulatorSdk(roots: string[] = sdkRoots()): string | undefined {
  return roots.find((root) => isFile(emulatorPath(root)) || findSdkTool(root, 'sdkmanager')) ?? roots[0];
}

/** On Windows a batch file will do, as it would at a prompt. */
export function emulatorPath(root: string): string {
  const folder = join(root, 'emulator');
  const found = process.platform === 'win32' ? findWindowsProgram('emulator', {}, folder) : undefined;
  return found ?? join(folder, executableName('emulator'));
}

/** From the newest command-line tools. Those in the SDK's older `tools` folder run only on Java 8. */
export function findSdkTool(root: string, name: 'sdkmanager' | 'avdmanager'): string | undefined {
  const file = process.platform === 'win32' ? `${name}.bat` : name;
  return entriesOf(join(root, 'cmdline-tools'))
    .sort((a, b) => compareVersions(revisionOf(b), revisionOf(a)))
    .map((folder) => join(folder, 'bin', file))
    .find(isFile);
}

/** The version of the package that is installed in the folder. */
export function revisionOf(folder: string): string {
  return readIni(join(folder, 'source.properties')).get('Pkg.Revision') ?? '0';
}

export function compareVersions(a: string, b: string): number {
  return a.localeCompare(b, 'en', { numeric: true });
}
