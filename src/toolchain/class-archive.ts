import { existsSync, mkdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { runProgram } from '../support/child.js';
import { messageOf } from '../support/errors.js';
import { writeAtomically } from '../support/files.js';
import type { Progress } from '../support/progress.js';
import { markUsed } from './cache-use.js';
import { cached, cacheRoot, keyedName } from './cache.js';
import { type Jdk, jdkTool } from './jdk.js';

/** Raise it when the host device loads very different classes. */
const RECIPE = '1';
const [LIST, ARCHIVE, CHECKSUM, FAILURE] = ['classes.list', 'classes.jsa', 'checksum', 'failure.txt'];
/** A dump may have failed for good, or only because its run was interrupted. */
const RETRY_AFTER_MS = 3_600_000;

/**
 * The JVM's class-data sharing: the classes of the JDK, the framework and the libraries, already parsed and verified.
 * Neither the host device's classes nor the app's are in it, so it outlasts changes to both.
 */
export interface ClassArchive {
  /** They use the archive or, while there is none, have the JVM list in its working folder the classes that it loads. */
  javaOptions: string[];
  /** Keeps the list of a process that has ended, for the next run to make the archive from. */
  learnFrom: (workingFolder: string) => void;
}

/** A level that is used only once never pays for an archive. Whatever goes wrong here costs only time. */
export async function provideClassArchive(jdk: Jdk, jars: string[], progress: Progress): Promise<ClassArchive> {
  const stamps = [jdkTool(jdk, 'java'), join(jdk.home, 'lib/modules'), ...jars].map(stampOf);
  const lists = join(cacheRoot(), keyedName('host-class-list', [], RECIPE, ...stamps));
  const name = keyedName('host-class-archive', [], RECIPE, ...stamps);
  const list = join(lists, LIST);
  markUsed(cacheRoot(), basename(lists));
  const listing: ClassArchive = {
    javaOptions: [`-XX:DumpLoadedClassList=${LIST}`],
    learnFrom: (workingFolder) => keepList(join(workingFolder, LIST), lists),
  };
  if (!existsSync(list) && !existsSync(join(cacheRoot(), name))) return listing;
  try {
    const build = (draft: string): Promise<void> =>
      progress.step('Preparing a quicker start of the host device (once)', () => dump(jdk, jars, list, draft));
    const archive = join(await cached(name, build, isIntact), ARCHIVE);
    if (!existsSync(archive)) return listing;
    // A JVM that finds the archive unfit goes on without it, and need not tell the app's log.
    return { javaOptions: [`-XX:SharedArchiveFile=${archive}`, '-Xlog:cds*=off'], learnFrom: () => undefined };
  } catch {
    return listing;
  }
}

function stampOf(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  return `${file} ${stats?.size} ${stats?.mtimeMs}`;
}

function keepList(written: string, folder: string): void {
  try {
    const lines = readFileSync(written, 'utf8').split('\n');
    // The process was killed, perhaps in the middle of a line.
    const whole = lines.slice(0, -1).map((line) => `${line}\n`);
    mkdirSync(folder, { recursive: true });
    writeAtomically(join(folder, LIST), whole.join(''));
  } catch {
    // The next process lists them again.
  }
}

async function dump(jdk: Jdk, jars: string[], list: string, folder: string): Promise<void> {
  const listed = readFileSync(list, 'utf8');
  // JDK 21 cannot read back a path with a space, so the list names links beside it.
  const links = jars.map((jar) => join(folder, basename(jar)));
  jars.forEach((jar) => symlinkSync(jar, join(folder, basename(jar))));
  writeFileSync(join(folder, LIST), listed.replace(/ source: .*\//g, ' source: '));
  try {
    const options = [`-XX:SharedClassListFile=${LIST}`, `-XX:SharedArchiveFile=${ARCHIVE}`, '-Xmx768m'];
    // Left to itself it only interprets, so that every dump is the same.
    const args = ['-Xshare:dump', '-Xmixed', '-XX:TieredStopAtLevel=1', ...options, '-cp', jars.join(delimiter)];
    await runProgram(jdkTool(jdk, 'java'), args, { cwd: folder });
    writeFileSync(join(folder, CHECKSUM), checksumOf(folder));
  } catch (error) {
    // Kept in place of the archive, so that every run does not try again.
    rmSync(join(folder, ARCHIVE), { force: true });
    writeFileSync(join(folder, FAILURE), messageOf(error));
  }
  for (const file of [...links, join(folder, LIST)]) rmSync(file);
}

/** The JVM trusts an archive's contents, and would crash on damaged ones. */
function isIntact(folder: string): boolean {
  try {
    const failure = statSync(join(folder, FAILURE), { throwIfNoEntry: false });
    if (failure) return Date.now() - failure.mtimeMs < RETRY_AFTER_MS;
    return readFileSync(join(folder, CHECKSUM), 'utf8') === checksumOf(folder);
  } catch {
    return false;
  }
}

function checksumOf(folder: string): string {
  return String(crc32(readFileSync(join(folder, ARCHIVE))));
}
