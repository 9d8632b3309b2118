import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { zipSync } from 'fflate';
import { runProgram } from '../support/child.js';
import { filesUnder } from '../support/files.js';
import { packageRoot } from '../support/package-root.js';
import type { BuildTools } from './build-tools.js';
import { KEYSTORE_PASSWORD } from './identity.js';
import { type Jdk, jdkTool } from './jdk.js';

export const PACKAGER = join(packageRoot, 'java-tools/build/PackageApk.java');

/** Contents by their paths under `assets`, with either separator. */
export type Assets = Record<string, Uint8Array>;

export interface ApkContents {
  manifest: string;
  versionName: string;
  /** From `compileResources`. */
  resources?: string;
  assets?: Assets;
}

/** The files that `packageAndSign` turns into `output`, and then removes. */
export interface UnsignedApk {
  linked: string;
  assets: string;
  output: string;
}

export function readAssets(folder: string): Assets {
  return Object.fromEntries(filesUnder(folder).map((file) => [relative(folder, file), readFileSync(file)]));
}

/** Compiles the app's `res` folder. On Windows aapt2 opens files of any name, but lists a folder only by an ASCII path. */
export async function compileResources(tools: BuildTools, app: string, folder: string): Promise<string> {
  const resources = join(folder, 'resources.zip');
  await runProgram(tools.aapt2, ['compile', '--dir', 'res', '-o', resources], { cwd: app });
  return resources;
}

/** Assets bypass aapt2, which would have to list them. A player can open a clip only if it is stored uncompressed. */
export async function linkApk(tools: BuildTools, output: string, contents: ApkContents): Promise<UnsignedApk> {
  const { manifest, versionName, resources, assets = {} } = contents;
  const apk = { linked: `${output}.linked`, assets: `${output}.assets`, output };
  await runProgram(tools.aapt2, [
    ...['link', '-I', tools.frameworkResources, '--manifest', manifest, ...(resources ? [resources] : [])],
    ...['--version-code', '1', '--version-name', versionName, '-o', apk.linked],
  ]);
  const entries = Object.entries(assets).map(([name, content]) => [`assets/${name}`, content] as const);
  writeFileSync(apk.assets, zipSync(Object.fromEntries(entries), { level: 0 }));
  return apk;
}

export async function packageAndSign(
  jdk: Jdk,
  tools: BuildTools,
  { dex, keystore }: { dex: string; keystore: string },
  apks: UnsignedApk[],
): Promise<void> {
  const exports = ['x509', 'pkcs', 'util'].map((name) => `--add-exports=java.base/sun.security.${name}=ALL-UNNAMED`);
  await runProgram(jdkTool(jdk, 'java'), [
    ...['-XX:TieredStopAtLevel=1', ...exports, '-cp', tools.signer, PACKAGER, dex, keystore, KEYSTORE_PASSWORD],
    ...apks.flatMap(({ linked, assets, output }) => [linked, assets, output]),
  ]);
}
