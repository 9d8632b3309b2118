import { readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runProgram } from '../support/child.js';
import { filesUnder } from '../support/files.js';
import { packageRoot } from '../support/package-root.js';
import type { Progress } from '../support/progress.js';
import { sha256 } from '../support/secret.js';
import { findAndroidJar } from './android-sdk.js';
import { compileResources, linkApk, packageAndSign, PACKAGER, readAssets, type UnsignedApk } from './apk-packaging.js';
import { type BuildTools, provideBuildTools } from './build-tools.js';
import { cached, keyedName } from './cache.js';
import { frameworkAsPlatform } from './host-runtime.js';
import { type Identity, provideIdentity } from './identity.js';
import { javac, type Jdk, jdkTool } from './jdk.js';

const SOURCES = join(packageRoot, 'android-fixture-app');
/** Raise it when the steps below change what they build from the same sources. */
const RECIPE = '3';
const FARM_APK = 'farm.apk';

export interface Fixture {
  apk: string;
  /** The same app with no token, and a version name that is the same for every user. Farms get this one. */
  farmApk: string;
  /** A second package with the same code and no permissions. */
  bystanderApk: string;
  /** The class files that the APK's dex was made from. */
  classes: string;
  bridgeToken: string;
}

export async function provideFixture(jdk: Jdk, progress: Progress): Promise<Fixture> {
  const identity = await provideIdentity(jdk);
  const name = keyedName('fixture', inputs(), identity.bridgeToken, RECIPE);
  const versions = { fixture: name, farm: farmVersion() };
  const folder = await cached(name, async (draft) => {
    const tools = await provideBuildTools(jdk, progress);
    const androidJar = findAndroidJar();
    const platform = androidJar ? ['-cp', androidJar] : await frameworkAsPlatform(jdk, progress);
    await progress.step('Building the fixture app', async () => {
      const [apks] = await Promise.all([link(tools, identity, versions, draft), compile(jdk, tools, platform, draft)]);
      await packageAndSign(jdk, tools, { dex: join(draft, 'classes.dex'), keystore: identity.keystore }, apks);
    });
  });
  return {
    apk: join(folder, 'fixture.apk'),
    farmApk: join(folder, FARM_APK),
    bystanderApk: join(folder, 'bystander.apk'),
    classes: join(folder, 'classes'),
    bridgeToken: identity.bridgeToken,
  };
}

/** The build for farms that was made along with this fixture. */
export function farmBuildOf(apk: string): { file: string; versionName: string } {
  return { file: join(dirname(apk), FARM_APK), versionName: farmVersion() };
}

/** From the files' contents alone, so that machines of different systems agree on it. */
function farmVersion(): string {
  const digests = inputs().map((file) => sha256(readFileSync(file)));
  return keyedName('farm', [], ...digests.sort(), RECIPE);
}

function inputs(): string[] {
  return [...filesUnder(SOURCES), PACKAGER, join(packageRoot, 'java-tools/build/pom.xml')];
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
async function link(
  tools: BuildTools,
  identity: Identity,
  versions: Record<'fixture' | 'farm', string>,
  folder: string,
): Promise<UnsignedApk[]> {
  const resources = await compileResources(tools, SOURCES, folder);
  const clips = readAssets(join(SOURCES, 'assets'));
  const app = (name: 'fixture' | 'farm', tokenDigest: string): Promise<UnsignedApk> =>
    linkApk(tools, join(folder, `${name}.apk`), {
      manifest: join(SOURCES, 'AndroidManifest.xml'),
      versionName: versions[name],
      resources,
      assets: { ...clips, 'bridge-token.sha256': Buffer.from(tokenDigest) },
    });
  const bystander = { manifest: join(SOURCES, 'bystander/AndroidManifest.xml'), versionName: versions.fixture };
  const apks = [
    await app('fixture', sha256(identity.bridgeToken)),
    await app('farm', ''),
    await linkApk(tools, join(folder, 'bystander.apk'), bystander),
  ];
  rmSync(resources);
  return apks;
}
