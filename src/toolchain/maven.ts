import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, join } from 'node:path';
import { runProgram } from '../support/child.js';
import { InfrastructureError, messageOf } from '../support/errors.js';
import { isFile } from '../support/files.js';
import { packageRoot } from '../support/package-root.js';
import type { Progress } from '../support/progress.js';
import { downloadEnvironment, namesProxy } from '../support/proxy.js';
import { decodeText } from '../support/text.js';
import { cached, cacheRoot, keyedName, temporaryFolder } from './cache.js';
import type { Jdk } from './jdk.js';
import { findOnPath, findWindowsProgram } from './programs.js';

const LIST_JARS = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath';
const DOWNLOAD_LIMIT_MS = 30 * 60_000;

/** The installed Maven, or else the wrapper, which fetches one. A package manager may have dropped its executable bit. */
export function mavenCommand(env: NodeJS.ProcessEnv = process.env): string[] {
  const isWindows = process.platform === 'win32';
  const installed = isWindows ? findWindowsProgram('mvn', env) : findOnPath('mvn', env)[0];
  if (installed) return [installed];
  return isWindows ? [join(packageRoot, 'mvnw.cmd')] : ['/bin/sh', join(packageRoot, 'mvnw')];
}

/** An installed Maven keeps to its own repository. The wrapper's only reads that one, and writes in our cache. */
export async function runMaven(jdk: Jdk, args: string[]): Promise<string> {
  const command = mavenCommand();
  const [program = '', ...launch] = command;
  const home = join(cacheRoot(), 'maven');
  const repositories = [
    `-Dmaven.repo.local=${join(home, 'repository')}`,
    `-Dmaven.repo.local.tail=${join(homedir(), '.m2/repository')}`,
  ];
  const isWrapper = basename(command.at(-1) ?? '').startsWith('mvnw');
  const scratch = temporaryFolder('maven');
  try {
    const options = [
      '--batch-mode',
      '--quiet',
      ...(await proxyOptions(scratch.path)),
      ...(isWrapper ? repositories : []),
    ];
    return await runProgram(program, [...launch, ...options, ...args], {
      cwd: packageRoot,
      env: { ...downloadEnvironment(), JAVA_HOME: jdk.home, ...(isWrapper && { MAVEN_USER_HOME: home }) },
      limitMs: DOWNLOAD_LIMIT_MS,
    });
  } finally {
    await scratch.remove();
  }
}

/** A file keeps the proxy's password off the command line. Settings that MAVEN_ARGS names are left in force. */
async function proxyOptions(folder: string): Promise<string[]> {
  if (!namesProxy() || /(^|\s)(-s|--settings)\b/.test(process.env.MAVEN_ARGS ?? '')) return [];
  const { settingsWithProxies } = await import('./maven-proxy.js');
  const [own, file] = [join(homedir(), '.m2/settings.xml'), join(folder, 'settings.xml')];
  const settings = settingsWithProxies(isFile(own) ? decodeText(readFileSync(own)) : undefined);
  if (settings === undefined) return [];
  writeFileSync(file, settings, { mode: 0o600 });
  return ['--settings', file];
}

export interface JarSet {
  name: string;
  /** What the user is told is being fetched. */
  description: string;
  /** Relative to the package. */
  pom: string;
  options?: string[];
}

/** The jars that a pom pins. They stay in Maven's own repository; only the list is cached. */
export async function fetchJars(jdk: Jdk, set: JarSet, progress: Progress): Promise<string[]> {
  const pom = join(packageRoot, set.pom);
  const options = set.options ?? [];
  const listed = (folder: string): string[] => readFileSync(join(folder, 'jars'), 'utf8').trim().split(delimiter);
  const fetchInto = async (folder: string): Promise<void> => {
    try {
      const output = [`-Dmdep.outputFile=${join(folder, 'jars')}`, '-DoutputEncoding=UTF-8'];
      await runMaven(jdk, ['--file', pom, ...options, LIST_JARS, ...output]);
    } catch (error) {
      const command = [...mavenCommand(), '--file', pom, ...options, LIST_JARS].map((word) => `"${word}"`).join(' ');
      throw new InfrastructureError(
        `Could not fetch ${set.description}. ${messageOf(error)}\n` +
          `Check the network, the proxy variables and Maven's mirrors (~/.m2/settings.xml), then run: ${command}`,
      );
    }
  };
  const folder = await cached(
    keyedName(`jars-${set.name}`, [pom], ...options),
    (draft) => progress.step(`Fetching ${set.description}`, () => fetchInto(draft)),
    (built) => listed(built).every((jar) => existsSync(jar)),
  );
  return listed(folder);
}

/** The jar of an artifact, by the start of its file name. */
export function jarNamed(jars: string[], prefix: string): string {
  const jar = jars.find((path) => basename(path).startsWith(prefix));
  if (!jar) throw new InfrastructureError(`Maven gave no ${prefix} jar. Remove the droidproof cache and try again.`);
  return jar;
}
