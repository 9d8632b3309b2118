import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { runProgram } from '../support/child.js';
import { filesUnder } from '../support/files.js';
import { packageRoot } from '../support/package-root.js';
import type { Progress } from '../support/progress.js';
import { sha256 } from '../support/secret.js';
import { findAndroidJar } from './android-sdk.js';
import { type BuildTools, provideBuildTools } from './build-tools.js';
import { cached, keyedName } from './cache.js';
import { frameworkAsPlatform } from './host-runtime.js';
import { type Identity, KEYSTORE_PASSWORD, provideIdentity } from './identity.js';
import { javac, type Jdk, jdkTool } from './jdk.js';

const SOURCES = join(packageRoot, 'android-fixture-app');
const PACKAGER = join(packageRoot, 'java-tools/build/PackageApk.java');
/** Raise it when the steps below change what they build from the same sources. */
const RECIPE = '1';

export interface Fixture {
  apk: string;
  /** A second package with the same code and no permissions. */
  bystanderApk: string;
  /** The class files that the APK's dex was made from. */
  classes: string;
  bridgeToken: string;
}

export async function provideFixture(jdk: Jdk, progress: Progress): Promise<Fixture> {
  const identity = await provideIdentity(jdk);
  const inputs = [...filesUnder(SOURCES), PACKAGER, join(packageRoot, 'java-tools/build/pom.xml')];
  const name = keyedName('fixture', inputs, identity.bridgeToken, RECIPE);
  const folder = await cached(name, async (draft) => {
    const tools = await provideBuildTools(jdk, progress);
    const androidJar = findAndroidJar();
    const platform = androidJar ? ['-cp', androidJar] : await frameworkAsPlatform(jdk, progress);
    await progress.step('Building the fixture app', async () => {
      await Promise.all([compile(jdk, tools, platform, draft), link(tools, identity, name, draft)]);
      await packageAndSign(jdk, tools, identity, draft);
    });
  });
  return {
    apk: join(folder, 'fixture.apk'),
    bystanderApk: join(folder, 'bystander.apk'),
    classes: join(folder, 'classes'),
    bridgeToken: identity.bridgeToken,
  };
}

async function compile(jdk: Jdk, tools: BuildTools, platform: string[], folder: string): Promise<void> {
  const classes = join(folder, 'classes');
  const sources = filesUnder(join(SOURCES, 'src'), '.java');
  await javac(jdk, ['--release', '8', '-nowarn', ...platform, '-d', classes, ...sources]);
  await runProgram(jdkTool(jdk, 'java'), [
    ...['-XX:TieredStopAtLevel=1', '-cp', tools.dexer, 'com.android.dx.command.Main'],
    ...['--dex', '--min-sdk-version=24', `--output=${join(folder, 'classes.dex')}`, classes],
  ]);
}

/** The version name identifies the build, which is how a device is known to have the current one. */
async function link(tools: BuildTools, identity: Identity, versionName: string, folder: string): Promise<void> {
  const generated = join(folder, 'generated');
  const [assets, resources] = [join(generated, 'assets'), join(generated, 'resources.zip')];
  mkdirSync(assets, { recursive: true });
  writeFileSync(join(assets, 'bridge-token.sha256'), sha256(identity.bridgeToken));
  const linkApk = (name: string, manifest: string, contents: string[]): Promise<string> =>
    runProgram(tools.aapt2, [
      ...['link', '-I', tools.frameworkResources, '--manifest', join(SOURCES, manifest), ...contents],
      ...['--version-code', '1', '--version-name', versionName, '-o', join(folder, `${name}.unsigned`)],
    ]);
  await runProgram(tools.aapt2, ['compile', '--dir', join(SOURCES, 'res'), '-o', resources]);
  // A player can open a clip only if it is stored uncompressed.
  const stored = filesUnder(join(SOURCES, 'assets')).flatMap((clip) => ['-0', extname(clip)]);
  await linkApk('fixture', 'AndroidManifest.xml', ['-A', join(SOURCES, 'assets'), '-A', assets, ...stored, resources]);
  await linkApk('bystander', 'bystander/AndroidManifest.xml', []);
  rmSync(generated, { recursive: true });
}

async function packageAndSign(jdk: Jdk, tools: BuildTools, identity: Identity, folder: string): Promise<void> {
  const exports = ['x509', 'pkcs', 'util'].map((name) => `--add-exports=java.base/sun.security.${name}=ALL-UNNAMED`);
  const apks = ['fixture', 'bystander'].flatMap((name) => [
    join(folder, `${name}.unsigned`),
    join(folder, `${name}.apk`),
  ]);
  await runProgram(jdkTool(jdk, 'java'), [
    ...['-XX:TieredStopAtLevel=1', ...exports, '-cp', tools.signer, PACKAGER],
    ...[join(folder, 'classes.dex'), identity.keystore, KEYSTORE_PASSWORD, ...apks],
  ]);
}
