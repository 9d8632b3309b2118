import { readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { runProgram } from '../support/child.js';
import { InfrastructureError } from '../support/errors.js';
import { entriesOf, isFile } from '../support/files.js';
import { temporaryFolder } from './cache.js';
import { executableName, findOnPath, installedPath } from './programs.js';

export const OLDEST_JDK = 21;

export interface Jdk {
  home: string;
  version: number;
}

/** The first JDK that is new enough. An older JAVA_HOME or default `java` is passed over. */
export function findJdk(homes: string[] = usualJdkHomes()): Jdk {
  const found = [...new Set(homes)].flatMap((home) => inspect(home) ?? []);
  const suitable = found.find((jdk) => jdk.version >= OLDEST_JDK);
  if (suitable) return suitable;
  const older = found.map((jdk) => `${jdk.version} in ${jdk.home}`).join(', ');
  throw new InfrastructureError(
    `No JDK ${OLDEST_JDK} or newer was found in JAVA_HOME, on PATH, in the usual folders or in Android Studio` +
      `${older ? ` (found: ${older})` : ''}.\nSet JAVA_HOME to one, or install one: ${installCommand()}`,
  );
}

export function jdkTool(jdk: Jdk, name: 'java' | 'javac' | 'jar' | 'keytool'): string {
  return join(jdk.home, 'bin', executableName(name));
}

/** Arguments go through a file, as Windows limits a command's length. */
export async function javac(jdk: Jdk, args: string[]): Promise<void> {
  const scratch = temporaryFolder('javac');
  const argumentFile = join(scratch.path, 'arguments');
  const all = ['-proc:none', '-encoding', 'UTF-8', ...args];
  writeFileSync(argumentFile, all.map((argument) => `"${argument.replace(/["\\]/g, '\\$&')}"`).join('\n'));
  try {
    await runProgram(jdkTool(jdk, 'javac'), ['-J-XX:TieredStopAtLevel=1', `@${argumentFile}`], { limitMs: 300_000 });
  } finally {
    await scratch.remove();
  }
}

/** Copies the named entries of a jar, and everything under them, into a folder. */
export async function extractFromJar(jdk: Jdk, jar: string, entries: string[], folder: string): Promise<void> {
  await runProgram(jdkTool(jdk, 'jar'), ['xf', jar, ...entries], { cwd: folder });
}

function inspect(home: string): Jdk | undefined {
  const release = join(home, 'release');
  if (!isFile(release) || !isFile(join(home, 'bin', executableName('javac')))) return undefined;
  const version = /^JAVA_VERSION="(?:1\.)?(\d+)/m.exec(readFileSync(release, 'utf8'))?.[1];
  return version === undefined ? undefined : { home, version: Number(version) };
}

export function usualJdkHomes(env: NodeJS.ProcessEnv = process.env, user = homedir()): string[] {
  const programFiles = env.ProgramFiles ?? 'C:\\Program Files';
  const collections = [
    ...['/usr/lib/jvm', '/usr/lib64/jvm', '/usr/java', '/opt/java', '/Library/Java/JavaVirtualMachines'],
    ...['.jdks', '.sdkman/candidates/java', '.gradle/jdks', '.asdf/installs/java'].map((path) => join(user, path)),
    ...['.local/share/mise/installs/java', 'Library/Java/JavaVirtualMachines'].map((path) => join(user, path)),
    ...['Java', 'Eclipse Adoptium', 'Microsoft', 'Zulu', 'Amazon Corretto'].map((path) => join(programFiles, path)),
  ];
  const homebrew = ['/opt/homebrew/opt', '/usr/local/opt']
    .flatMap((folder) => entriesOf(folder))
    .filter((formula) => formula.includes('openjdk'))
    .map((formula) => join(formula, 'libexec/openjdk.jdk'));
  const studios = [
    ...['/opt/android-studio', '/usr/local/android-studio', '/snap/android-studio/current'],
    ...[join(user, 'android-studio'), join(user, '.local/share/JetBrains/Toolbox/apps/android-studio')],
    ...['/', user].map((base) => join(base, 'Applications/Android Studio.app/Contents')),
    join(programFiles, 'Android/Android Studio'),
  ];
  return [
    ...(env.JAVA_HOME ? [env.JAVA_HOME] : []),
    ...findOnPath(executableName('javac'), env).map((compiler) => dirname(dirname(installedPath(compiler)))),
    ...collections.flatMap((folder) => entriesOf(folder)),
    ...homebrew,
    ...studios.map((studio) => join(studio, 'jbr')),
  ].flatMap((home) => [home, join(home, 'Contents/Home')]);
}

function installCommand(): string {
  if (process.platform === 'darwin') return 'brew install openjdk@21';
  if (process.platform === 'win32') return 'winget install EclipseAdoptium.Temurin.21.JDK';
  return 'sudo apt install openjdk-21-jdk-headless (or your distribution’s equivalent)';
}
