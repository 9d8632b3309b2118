import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { entriesOf, isFile } from '../support/files.js';

/** The newest API level that the fixture's sources name. */
const OLDEST_COMPILE_API = 27;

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
