import { chmodSync } from 'node:fs';
import { basename, join } from 'node:path';
import { runProgram } from '../support/child.js';
import { InfrastructureError } from '../support/errors.js';
import type { Progress } from '../support/progress.js';
import { cached, keyedName } from './cache.js';
import { extractFromJar, type Jdk } from './jdk.js';
import { fetchJars, jarNamed } from './maven.js';
import { executableName } from './programs.js';

export interface BuildTools {
  aapt2: string;
  /** The platform's resources, for aapt2 to link against. */
  frameworkResources: string;
  dexer: string;
  signer: string;
}

export async function provideBuildTools(jdk: Jdk, progress: Progress): Promise<BuildTools> {
  const set = { name: 'build', description: 'the APK build tools', pom: 'java-tools/build/pom.xml' };
  const jars = await fetchJars(jdk, set, progress);
  const apktool = jarNamed(jars, 'apktool-lib');
  const system = { darwin: 'macosx', win32: 'windows' }[process.platform as string] ?? 'linux';
  const aapt2 = `prebuilt/${system}/${executableName('aapt2')}`;
  const resources = 'prebuilt/android-framework.jar';
  const folder = await cached(keyedName('aapt2', [], basename(apktool), system), async (draft) => {
    await extractFromJar(jdk, apktool, [aapt2, resources], draft);
    chmodSync(join(draft, aapt2), 0o755);
    await runProgram(join(draft, aapt2), ['version']).catch((cause: unknown) => {
      throw new InfrastructureError(
        `aapt2 does not run on this system (${process.platform}, ${process.arch}). On Linux it needs x64 and glibc.`,
        { cause },
      );
    });
  });
  return {
    aapt2: join(folder, aapt2),
    frameworkResources: join(folder, resources),
    dexer: jarNamed(jars, 'dalvik-dx'),
    signer: jarNamed(jars, 'apksig'),
  };
}
