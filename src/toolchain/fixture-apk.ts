import { cpSync, readFileSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { runProgram } from '../support/child.js';
import { entriesOf, filesUnder } from '../support/files.js';
import { packageRoot } from '../support/package-root.js';
import type { Progress } from '../support/progress.js';
import { sha256 } from '../support/secret.js';
import type { Additions } from './additions/additions.js';
import { compileProbes, probeCompilerInputs, provideProbeCompiler } from './additions/compile-probes.js';
import { findAndroidJar } from './android-sdk.js';
import {
  type Assets,
  compileResources,
  linkApk,
  packageAndSign,
  PACKAGER,
  readAssets,
  type UnsignedApk,
} from './apk-packaging.js';
import { type BuildTools, provideBuildTools } from './build-tools.js';
import { cached, keyedName } from './cache.js';
import { frameworkAsPlatform } from './host-runtime.js';
import { type Identity, provideIdentity } from './identity.js';
import { javac, type Jdk, jdkTool } from './jdk.js';

const SOURCES = join(packageRoot, 'android-fixture-app');
/** Raise it when the steps below change what they build from the same sources. */
const RECIPE = '3';
const [APK, FARM_APK] = ['fixture.apk', 'farm.apk'];
/** A build with additions is named, and has as its version, the plain one's name, this word and their digest. */
const WITH = 'with';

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

interface Build {
  jdk: Jdk;
  identity: Identity;
  progress: Progress;
}

/** With additions it is a build of its own, made from the plain one. */
export async function provideFixture(jdk: Jdk, progress: Progress, additions?: Additions): Promise<Fixture> {
  const identity = await provideIdentity(jdk);
  const plain = await providePlain({ jdk, identity, progress });
  const folder = additions ? await provideWith(additions, plain, { jdk, identity, progress }) : plain;
  return {
    apk: join(folder, APK),
    farmApk: join(folder, FARM_APK),
    // It needs no additions, so devices can keep the one that they have.
    bystanderApk: join(plain, 'bystander.apk'),
    classes: join(folder, 'classes'),
    bridgeToken: identity.bridgeToken,
  };
}

/** The build for farms that was made along with this fixture. */
export function farmBuildOf(apk: string): { file: string; versionName: string } {
  const name = basename(dirname(apk));
  return { file: join(dirname(apk), FARM_APK), versionName: farmVersion() + name.slice(withoutAdditions(name).length) };
}

/** What a version name has in common with every build of the same droidproof. */
export function withoutAdditions(versionName: string): string {
  return versionName.replace(new RegExp(`-${WITH}-\\w+$`), '');
}

/** The class files of an APK that was built here from the same droidproof as `fixture`, with any additions or none. */
export function classesOfBuild(apk: Buffer, fixture: Fixture): string | undefined {
  const isSame = (file: string): boolean =>
    statSync(file, { throwIfNoEntry: false })?.size === apk.length && apk.equals(readFileSync(file));
  const plain = withoutAdditions(dirname(fixture.apk));
  const build = entriesOf(dirname(plain))
    .filter((folder) => withoutAdditions(folder) === plain)
    .find((folder) => [APK, FARM_APK].some((name) => isSame(join(folder, name))));
  return build && join(build, 'classes');
}

function providePlain({ jdk, identity, progress }: Build): Promise<string> {
  const name = keyedName('fixture', inputs(), identity.bridgeToken, RECIPE);
  return cached(name, async (draft) => {
    const [tools, platform] = [await provideBuildTools(jdk, progress), await providePlatform(jdk, progress)];
    await progress.step('Building the fixture app', async () => {
      const bystander = { manifest: join(SOURCES, 'bystander/AndroidManifest.xml'), versionName: name };
      const [apks, second, dex] = await Promise.all([
        link(tools, identity, { fixture: name, farm: farmVersion() }, draft),
        linkApk(tools, join(draft, 'bystander.apk'), bystander),
        compile(jdk, platform, draft).then(() => convert(jdk, tools, draft)),
      ]);
      await packageAndSign(jdk, tools, { dex, keystore: identity.keystore }, [...apks, second]);
    });
  });
}

function provideWith(additions: Additions, plain: string, { jdk, identity, progress }: Build): Promise<string> {
  const ending = `-${keyedName(WITH, [], additions.digest, ...digestsOf(probeCompilerInputs()))}`;
  const versions = { fixture: basename(plain) + ending, farm: farmVersion() + ending };
  return cached(versions.fixture, async (draft) => {
    const [tools, platform] = [await provideBuildTools(jdk, progress), await providePlatform(jdk, progress)];
    const compiler = await provideProbeCompiler(jdk, join(plain, 'classes'), progress);
    await progress.step('Building your Java into the fixture', async () => {
      const classes = join(draft, 'classes');
      cpSync(join(plain, 'classes'), classes, { recursive: true });
      const assets: Assets = { 'additions.txt': await compileProbes(compiler, additions, platform, classes) };
      for (const { name, content } of additions.clips) assets[`clips/${name}`] = content;
      const [apks, dex] = await Promise.all([
        link(tools, identity, versions, draft, assets),
        convert(jdk, tools, draft),
      ]);
      await packageAndSign(jdk, tools, { dex, keystore: identity.keystore }, apks);
    });
  });
}

/** From the files' contents alone, so that machines of different systems agree on it. */
function farmVersion(): string {
  return keyedName('farm', [], ...digestsOf(inputs()), RECIPE);
}

function digestsOf(files: string[]): string[] {
  return files.map((file) => sha256(readFileSync(file))).sort();
}

function inputs(): string[] {
  return [...filesUnder(SOURCES), PACKAGER, join(packageRoot, 'java-tools/build/pom.xml')];
}

async function providePlatform(jdk: Jdk, progress: Progress): Promise<string[]> {
  const androidJar = findAndroidJar();
  return androidJar ? ['-cp', androidJar] : frameworkAsPlatform(jdk, progress);
}

async function compile(jdk: Jdk, platform: string[], folder: string): Promise<void> {
  const sources = filesUnder(join(SOURCES, 'src'), '.java');
  await javac(jdk, ['--release', '8', '-nowarn', ...platform, '-d', join(folder, 'classes'), ...sources]);
}

/** Returns the dex of the folder's classes. */
async function convert(jdk: Jdk, tools: BuildTools, folder: string): Promise<string> {
  const dex = join(folder, 'classes.dex');
  await runProgram(jdkTool(jdk, 'java'), [
    ...['-XX:TieredStopAtLevel=1', '-cp', tools.dexer, 'com.android.dx.command.Main'],
    ...['--dex', '--min-sdk-version=24', `--output=${dex}`, join(folder, 'classes')],
  ]);
  return dex;
}

/** The version name identifies the build, which is how a device is known to have the current one. */
async function link(
  tools: BuildTools,
  identity: Identity,
  versions: Record<'fixture' | 'farm', string>,
  folder: string,
  added: Assets = {},
): Promise<UnsignedApk[]> {
  const resources = await compileResources(tools, SOURCES, folder);
  const clips = readAssets(join(SOURCES, 'assets'));
  const app = (name: 'fixture' | 'farm', tokenDigest: string): Promise<UnsignedApk> =>
    linkApk(tools, join(folder, `${name}.apk`), {
      manifest: join(SOURCES, 'AndroidManifest.xml'),
      versionName: versions[name],
      resources,
      assets: { ...clips, ...added, 'bridge-token.sha256': Buffer.from(tokenDigest) },
    });
  const apks = [await app('fixture', sha256(identity.bridgeToken)), await app('farm', '')];
  rmSync(resources);
  return apks;
}
