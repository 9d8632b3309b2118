import { readFileSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { runProgram } from '../../support/child.js';
import { InputError } from '../../support/errors.js';
import { filesUnder } from '../../support/files.js';
import { packageRoot } from '../../support/package-root.js';
import type { Progress } from '../../support/progress.js';
import { printable } from '../../support/text.js';
import { cached, keyedName } from '../cache.js';
import { javac, type Jdk, jdkTool } from '../jdk.js';
import { fetchJars, jarNamed } from '../maven.js';
import type { Additions } from './additions.js';

const POM = 'java-tools/probes/pom.xml';

export interface ProbeCompiler {
  jdk: Jdk;
  classPath: string[];
  signature: string;
}

export function probeCompilerInputs(): string[] {
  return [join(packageRoot, POM), ...filesUnder(join(packageRoot, 'java-tools/probes/src'), '.java')];
}

/** It asks the fixture's own classes which names are refused, so that the two cannot disagree. */
export async function provideProbeCompiler(
  jdk: Jdk,
  fixtureClasses: string,
  progress: Progress,
): Promise<ProbeCompiler> {
  const fetched = await fetchJars(jdk, { name: 'probes', description: 'the members of API 24', pom: POM }, progress);
  const libraries = [fixtureClasses, ...fetched.filter((file) => file.endsWith('.jar'))];
  const inputs = probeCompilerInputs();
  const sources = inputs.filter((file) => file.endsWith('.java'));
  const classes = await cached(keyedName('probe-compiler', inputs), (draft) =>
    progress.step('Building the compiler for probes', () =>
      javac(jdk, ['--release', '21', '-nowarn', '-cp', libraries.join(delimiter), '-d', draft, ...sources]),
    ),
  );
  return { jdk, classPath: [classes, ...libraries], signature: jarNamed(fetched, 'android-api-level-24') };
}

/**
 * Adds the probes' classes to the fixture's in `classes`, and returns the list that the fixture's Additions.java reads.
 * `platform` is javac's options for the platform, starting with its class path.
 */
export async function compileProbes(
  { jdk, classPath, signature }: ProbeCompiler,
  additions: Additions,
  [, platformJar = '', ...options]: string[],
  classes: string,
): Promise<Buffer> {
  const list = join(classes, 'additions.txt');
  const line = (kind: string, ...values: string[]): string =>
    [kind, ...values.map((value) => Buffer.from(value).toString('base64'))].join(' ');
  const request = [
    ...additions.classes.map((name) => line('class', name)),
    ...additions.listeners.map((name) => line('listener', name)),
    ...additions.probes.map(({ path, content }) => line('source', path.replace(/\.java$/i, '.java'), content)),
  ];
  const problems = await runProgram(
    jdkTool(jdk, 'java'),
    [
      ...['-XX:TieredStopAtLevel=1', '-cp', classPath.join(delimiter), 'dev.droidproof.probes.Main', signature, list],
      ...['--release', '8', '-proc:none', '-nowarn', '-cp', [classes, platformJar].join(delimiter), ...options],
      ...['-d', classes],
    ],
    { input: request.join('\n'), limitMs: 300_000 },
  );
  if (problems) throw new InputError(`The fixture cannot be built with your Java.\n${printable(problems)}`);
  const bytes = readFileSync(list);
  rmSync(list);
  return bytes;
}
