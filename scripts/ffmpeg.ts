import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { filesUnder } from '../src/support/files.js';
import { plainProgress } from '../src/support/progress.js';
import { cached, keyedName } from '../src/toolchain/cache.js';
import { fetchHostJars } from '../src/toolchain/host-runtime.js';
import { extractFromJar, findJdk, type Jdk } from '../src/toolchain/jdk.js';
import { fetchJars } from '../src/toolchain/maven.js';

/** On Linux the program will not load without these, though it never calls them here. Any library can take their names. */
const SOUND_LIBRARIES = ['libasound.so.2', 'libpulse.so.0'];

export type Ffmpeg = (args: string[], input?: Buffer) => Buffer;

/** The host device's own, or the same with the encoders that are under the GPL, such as HEVC's. */
export type FfmpegBuild = 'host' | 'gpl';

async function fetchJar(jdk: Jdk, build: FfmpegBuild): Promise<string> {
  const naming = /^ffmpeg-(.*)-((?:linux|macosx)-.*)\.jar$/;
  const programsIn = (jars: string[]): string => jars.find((path) => naming.test(basename(path))) ?? '';
  const jar = programsIn(await fetchHostJars(jdk, plainProgress));
  if (build === 'host') return jar;
  const [, version, platform] = naming.exec(basename(jar)) ?? [];
  const options = [`-Dffmpeg=${version}`, `-Dplatform=${platform}`];
  const set = { name: 'clips', description: "FFmpeg's GPL build", pom: 'scripts/clips/pom.xml', options };
  return programsIn(await fetchJars(jdk, set, plainProgress));
}

/** The `ffmpeg` program inside FFmpeg's jar. */
export async function provideFfmpeg(build: FfmpegBuild = 'host'): Promise<Ffmpeg> {
  const jdk = findJdk();
  const jar = await fetchJar(jdk, build);
  const folder = await cached(keyedName('ffmpeg-program', [], basename(jar), ...SOUND_LIBRARIES), async (draft) => {
    await extractFromJar(jdk, jar, ['org/'], draft);
    const standIn = filesUnder(draft).find((path) => basename(path) === 'libva-drm.so.2');
    if (standIn) for (const name of SOUND_LIBRARIES) copyFileSync(standIn, join(dirname(standIn), name));
  });
  const program = filesUnder(folder).find((path) => basename(path) === 'ffmpeg') ?? '';
  chmodSync(program, 0o755);
  const env = { ...process.env, LD_LIBRARY_PATH: dirname(program), DYLD_LIBRARY_PATH: dirname(program) };
  return (args, input) =>
    execFileSync(program, ['-v', 'error', '-y', ...args], { env, input, stdio: 'pipe', maxBuffer: 2 ** 30 });
}
