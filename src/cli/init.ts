import { lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { findConfigFile, scriptsNamed } from '../config/config-file.js';
import { ExitCode, InputError, messageOf } from '../support/errors.js';
import { filesUnder } from '../support/files.js';
import { manifest } from '../support/manifest.js';
import { packageRoot } from '../support/package-root.js';
import { printable } from '../support/text.js';
import { temporaryFolder } from '../toolchain/cache.js';
import { runNpm } from '../toolchain/npm.js';

const TEMPLATE = join(packageRoot, 'template');
/** Beside a project's own WebdriverIO config, ours takes this name. */
const SECOND_WDIO_CONFIG = 'wdio.droidproof.conf.ts';
/** They need the `java` keys of our config, so a project that has a config of its own does not get them. */
const JAVA_EXAMPLE = ['specs/own-java.spec.ts', 'probes/Checksum.java'];
const IGNORED = '/node_modules/\n/reports/\n/baselines/.replaced/\n';

export async function init(folder: string): Promise<ExitCode> {
  const exists = (name: string): boolean => isTaken(join(folder, name));
  const fromTemplate = (name: string): string => readFileSync(join(TEMPLATE, name), 'utf8');
  const hasOwnWdio = scriptsNamed('wdio.conf', folder).some(
    (file) => !readFileSync(file, 'utf8').includes('DroidproofService'),
  );
  const wdioConfig = hasOwnWdio ? SECOND_WDIO_CONFIG : 'wdio.conf.ts';
  const files = new Map<string, string | Buffer>([
    ['droidproof.config.ts', fromTemplate('droidproof.config.ts')],
    [wdioConfig, fromTemplate('wdio.conf.ts')],
    ['specs/example.spec.ts', fromTemplate('specs/example.spec.ts')],
    ['tsconfig.json', fromTemplate('tsconfig.json')],
    ['.gitignore', IGNORED],
  ]);
  if (!exists('droidproof.config.ts') && findConfigFile(folder)) files.delete('droidproof.config.ts');
  if (!findConfigFile(folder)) for (const name of JAVA_EXAMPLE) files.set(name, fromTemplate(name));

  // The name droidproof on the npm registry is not ours, so the project gets a tarball of this very copy.
  const { version, devDependencies } = manifest();
  const tarball = `droidproof-${version}.tgz`;
  const needsInstall = !isInstalledFor(folder);
  const install = exists('package.json') ? `npm install --save-dev ./${tarball}` : 'npm install';
  if (needsInstall && !exists(tarball)) files.set(tarball, await pack());
  if (needsInstall) {
    const project = {
      private: true,
      type: 'module',
      scripts: { test: 'droidproof run', typecheck: 'tsc' },
      devDependencies: { droidproof: `file:${tarball}`, typescript: devDependencies.typescript },
    };
    files.set('package.json', `${JSON.stringify(project, null, 2)}\n`);
  }

  for (const [name, content] of files) {
    const path = join(folder, name);
    console.log(printable(exists(name) ? `kept     ${path}, which was there` : `created  ${create(path, content)}`));
  }
  const steps = [
    ...(needsInstall ? [install] : []),
    `npx --no-install droidproof run   (or: npx wdio run ${wdioConfig})`,
  ];
  const where = resolve(folder) === resolve('.') ? '' : `, in ${folder}`;
  console.log(printable(`\nNext${where}:\n${steps.map((step) => `  ${step}`).join('\n')}`));
  return ExitCode.passed;
}

/** A link that leads nowhere is the user's too. */
function isTaken(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

function create(path: string, content: string | Buffer): string {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { flag: 'wx' });
    return path;
  } catch (cause) {
    throw new InputError(`Cannot write ${path}: ${messageOf(cause)}. Give a folder that you can write to.`, { cause });
  }
}

function isInstalledFor(folder: string): boolean {
  try {
    return Boolean(createRequire(resolve(folder, 'package.json')).resolve('droidproof'));
  } catch {
    return false;
  }
}

async function pack(): Promise<Buffer> {
  const scratch = temporaryFolder('pack');
  try {
    await runNpm(['pack', '--ignore-scripts', '--loglevel=error', '--pack-destination', scratch.path], packageRoot);
    return readFileSync(filesUnder(scratch.path, '.tgz')[0] ?? '');
  } finally {
    await scratch.remove();
  }
}
