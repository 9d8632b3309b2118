import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, it } from 'node:test';
import { unzipSync } from 'fflate';
import { filesUnder } from '../../src/support/files.js';
import { packageRoot } from '../../src/support/package-root.js';
import { plainProgress } from '../../src/support/progress.js';
import { OLDEST_COMPILE_API } from '../../src/toolchain/android-sdk.js';
import { compileResources, linkApk, packageAndSign, readAssets } from '../../src/toolchain/apk-packaging.js';
import { provideBuildTools } from '../../src/toolchain/build-tools.js';
import { provideFixture } from '../../src/toolchain/fixture-apk.js';
import { provideIdentity } from '../../src/toolchain/identity.js';
import { findJdk, javac } from '../../src/toolchain/jdk.js';
import { folderWith } from '../support/folders.js';
import { publicPlatform } from '../support/public-platform.js';

const jdk = findJdk();

/** Elsewhere than on Windows, an aapt2 that shares its limit on the folders that it lists. */
function asOnWindows(aapt2) {
  if (process.platform === 'win32') return aapt2;
  const script = `#!/bin/sh
for word; do
  case "$flag" in --dir | -A) printf %s "$word" | LC_ALL=C grep -q '[^ -~]' && echo 'failed to open directory' && exit 1 ;; esac
  flag=$word
done
exec '${aapt2}' "$@"`;
  return join(folderWith({ aapt2: script }, { mode: 0o755 }), 'aapt2');
}

describe('packaging an APK', () => {
  it("stores assets under Android's names, from Windows' separators and a folder that is not ASCII", async () => {
    const files = {
      'Zoë/AndroidManifest.xml': '<manifest package="dev.droidproof.test"><application/></manifest>',
      'Zoë/res/raw/blip.wav': 'blip',
      'Zoë/assets/clips/größe.wav': 'size',
      'Zoë/classes.dex': 'dex',
    };
    const app = join(folderWith(files), 'Zoë');
    const real = await provideBuildTools(jdk, plainProgress);
    const tools = { ...real, aapt2: asOnWindows(real.aapt2) };
    const apk = await linkApk(tools, join(app, 'test.apk'), {
      manifest: join(app, 'AndroidManifest.xml'),
      versionName: '1',
      resources: await compileResources(tools, app, app),
      assets: { ...readAssets(join(app, 'assets')), 'clips\\tone.wav': Buffer.from('tone'.repeat(100)) },
    });
    const { keystore } = await provideIdentity(jdk);
    await packageAndSign(jdk, tools, { dex: join(app, 'classes.dex'), keystore }, [apk]);
    const stored = unzipSync(readFileSync(apk.output), { filter: ({ compression }) => compression === 0 });
    assert.deepEqual(
      Object.keys(stored).filter((name) => name.endsWith('.wav')),
      ['res/raw/blip.wav', 'assets/clips/größe.wav', 'assets/clips/tone.wav'],
    );
    assert.equal(Buffer.from(stored['assets/clips/größe.wav']).toString(), 'size');
  });
});

describe("the fixture's APK, as this system builds it", () => {
  it('has each clip uncompressed, under the name that the fixture opens', async () => {
    const { apk } = await provideFixture(jdk, plainProgress);
    const stored = unzipSync(readFileSync(apk), { filter: ({ compression }) => compression === 0 });
    const clips = readdirSync(join(packageRoot, 'android-fixture-app/assets/clips')).map(
      (name) => `assets/clips/${name}`,
    );
    assert.deepEqual(
      Object.keys(stored)
        .filter((name) => name.includes('clips'))
        .sort(),
      clips.sort(),
    );
  });
});

describe(`the public API of level ${OLDEST_COMPILE_API}, the oldest platform that is accepted`, () => {
  let compile;

  before(async () => {
    const platform = await publicPlatform(jdk, OLDEST_COMPILE_API);
    compile = (folder) =>
      javac(jdk, ['--release', '8', '-nowarn', '-cp', platform, '-d', folderWith(), ...filesUnder(folder, '.java')]);
  });

  it('is enough to compile the fixture', () => assert.doesNotReject(compile(join(packageRoot, 'android-fixture-app'))));

  it('lacks what was hidden then, even if it is public now', async () => {
    const uses = `class Uses {
      Object hiddenClass = android.os.ServiceManager.class;
      Object hiddenMethod = android.os.Process.myPpid();
      Object laterMethod = android.os.Process.isIsolated();
    }`;
    await assert.rejects(
      compile(folderWith({ 'Uses.java': uses })),
      /ServiceManager[^]*myPpid[^]*isIsolated[^]*3 errors/,
    );
  });
});
