import { basename, delimiter, join } from 'node:path';
import { InfrastructureError } from '../support/errors.js';
import { filesUnder } from '../support/files.js';
import { packageRoot } from '../support/package-root.js';
import type { Progress } from '../support/progress.js';
import { cached, cacheRoot, keyedName } from './cache.js';
import { type ClassArchive, provideClassArchive } from './class-archive.js';
import { FIRST_WITH_OWN_NATIVES, HOST_FRAMEWORKS, NEWEST_HOST_LEVEL } from './host-levels.js';
import { extractFromJar, javac, type Jdk, jdkTool } from './jdk.js';
import { fetchJars, jarNamed } from './maven.js';
import { provideSdkIndex } from './sdk-members.js';
import { provideSoundbank } from './soundbank.js';

const POM = 'host-device/pom.xml';
const FRAMEWORK = 'android-all-instrumented';

/** How each system is named by JavaCPP, and inside the framework jar. */
const SYSTEMS: Record<string, { javacpp: string; natives: string }> = {
  'linux-x64': { javacpp: 'linux-x86_64', natives: 'native/linux/x86_64' },
  'darwin-x64': { javacpp: 'macosx-x86_64', natives: 'native/mac/x86_64' },
  'darwin-arm64': { javacpp: 'macosx-arm64', natives: 'native/mac/aarch64' },
};

/** Everything needed to start an app process of the host device. */
export interface HostRuntime {
  apiLevel: number;
  java: string;
  /** The host device's own Java. */
  classes: string;
  /** The libraries come first, as a class archive fits only a class path that begins with what it was made from. */
  classPath: string[];
  archive: ClassArchive;
  frameworkJar: string;
  /** Unpacked from the jars: fonts, ICU data, hyphenation patterns and build.prop. */
  systemFolder: string;
  /** Holds the framework's native library. */
  nativesFolder: string;
  /** Where JavaCPP unpacks FFmpeg. */
  ffmpegFolder: string;
  /** The instruments for MIDI. */
  soundbank: string;
}

export function fetchHostJars(jdk: Jdk, progress: Progress, apiLevel = NEWEST_HOST_LEVEL): Promise<string[]> {
  const framework = HOST_FRAMEWORKS[apiLevel];
  if (!framework) throw new RangeError(`The host device has no API level ${apiLevel}.`);
  const options = [`-Dplatform=${thisSystem()?.javacpp ?? 'linux-x86_64'}`, `-Dframework=${framework.build}`];
  const description =
    apiLevel === NEWEST_HOST_LEVEL
      ? 'the Android framework, Robolectric and FFmpeg (480 MB, once)'
      : `the framework of API ${apiLevel} (${framework.megabytes} MB, once)`;
  return fetchJars(jdk, { name: 'host', description, pom: POM, options }, progress);
}

/** The compiler's options for using the framework jar in place of android.jar, on a machine with no SDK. */
export async function frameworkAsPlatform(jdk: Jdk, progress: Progress): Promise<string[]> {
  const framework = jarNamed(await fetchHostJars(jdk, progress), FRAMEWORK);
  return ['-cp', framework, '-sourcepath', join(packageRoot, 'java-tools/build/stand-ins'), '-implicit:none'];
}

export async function provideHostRuntime(
  jdk: Jdk,
  progress: Progress,
  apiLevel = NEWEST_HOST_LEVEL,
): Promise<HostRuntime> {
  const system = thisSystem();
  if (!system) {
    throw new InfrastructureError(
      `The host device needs Linux on x64, or macOS; this is ${process.platform} on ${process.arch}. ` +
        'Start an emulator and use --device SERIAL or, on Windows, run inside WSL 2.',
    );
  }
  const newest = await fetchHostJars(jdk, progress);
  const jars = await fetchHostJars(jdk, progress, apiLevel);
  const frameworkJar = jarNamed(jars, FRAMEWORK);
  const [systemFolder, classes, sdkIndex] = await Promise.all([
    unpackSystem(jdk, jars, { apiLevel, natives: system.natives }, progress),
    compileRuntime(jdk, newest, progress),
    provideSdkIndex(progress),
  ]);
  // Robolectric's shadows name the classes of later levels, so the newest framework comes last to lend them.
  const libraries = [...new Set([...jars, jarNamed(newest, FRAMEWORK)])];
  return {
    apiLevel,
    java: jdkTool(jdk, 'java'),
    classes,
    classPath: [...libraries, sdkIndex, classes],
    archive: await provideClassArchive(jdk, libraries, progress),
    frameworkJar,
    systemFolder,
    nativesFolder: join(systemFolder, system.natives),
    ffmpegFolder: join(cacheRoot(), 'ffmpeg'),
    soundbank: await provideSoundbank(jdk, classes, progress),
  };
}

function thisSystem(): (typeof SYSTEMS)[string] | undefined {
  return SYSTEMS[`${process.platform}-${process.arch}`];
}

function unpackSystem(
  jdk: Jdk,
  jars: string[],
  { apiLevel, natives }: { apiLevel: number; natives: string },
  progress: Progress,
): Promise<string> {
  const framework = jarNamed(jars, FRAMEWORK);
  const fonts = jarNamed(jars, 'nativeruntime-dist-compat');
  const withNatives = apiLevel >= FIRST_WITH_OWN_NATIVES ? framework : fonts;
  return cached(keyedName('host-system', [], basename(framework), basename(fonts), natives), (folder) =>
    progress.step(`Unpacking the system of API ${apiLevel}`, async () => {
      await extractFromJar(jdk, withNatives, [`${natives}/`, 'icu/', 'hyphen-data/'], folder);
      await extractFromJar(jdk, framework, ['build.prop'], folder);
      await extractFromJar(jdk, fonts, ['fonts/'], folder);
    }),
  );
}

function compileRuntime(jdk: Jdk, jars: string[], progress: Progress): Promise<string> {
  const sources = filesUnder(join(packageRoot, 'host-device/src'), '.java');
  return cached(keyedName('host-runtime', [...sources, join(packageRoot, POM)]), (folder) =>
    progress.step('Building the host device', () =>
      javac(jdk, ['--release', '21', '-nowarn', '-cp', jars.join(delimiter), '-d', folder, ...sources]),
    ),
  );
}
