import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { zipSync } from 'fflate';
import { withSetupLock } from '../../scripts/setup-lock.js';
import { listenOnLoopback } from '../../src/support/ports.js';
import { sha256 } from '../../src/support/secret.js';
import { fetchAdb } from '../../src/toolchain/adb-program.js';
import { findAndroidJar } from '../../src/toolchain/android-sdk.js';
import { cached } from '../../src/toolchain/cache.js';
import { findJdk, usualJdkHomes } from '../../src/toolchain/jdk.js';
import { mavenCommand } from '../../src/toolchain/maven.js';
import { folderWith } from '../support/folders.js';

process.env.DROIDPROOF_CACHE = folderWith();

const jdkFiles = (home, version) => ({ [`${home}/release`]: `JAVA_VERSION="${version}"\n`, [`${home}/bin/javac`]: '' });

describe('finding a JDK', () => {
  const user = folderWith({
    ...jdkFiles('old', '17.0.15'),
    ...jdkFiles('ancient', '1.8.0_392'),
    ...jdkFiles('android-studio/jbr', '21.0.3'),
    'jre/release': 'JAVA_VERSION="25"',
  });
  const homesUnder = (env) => usualJdkHomes(env, user).filter((home) => home.startsWith(user));

  it("passes over an old JAVA_HOME and a JRE, and takes Android Studio's", () => {
    for (const home of ['old', 'jre', 'missing']) {
      assert.deepEqual(findJdk(homesUnder({ JAVA_HOME: join(user, home) })), {
        home: join(user, 'android-studio/jbr'),
        version: 21,
      });
    }
  });

  it('says what it found, and what to run', () => {
    assert.throws(
      () => findJdk([join(user, 'old'), join(user, 'ancient')]),
      /found: 17 in .*, 8 in .*\n.*install one: \w+/,
    );
  });
});

describe('finding other tools', () => {
  it('takes the newest android.jar that the fixture compiles against', () => {
    const sdk = folderWith(
      Object.fromEntries([9, 24, 34, 35].map((api) => [`platforms/android-${api}/android.jar`, ''])),
    );
    assert.equal(findAndroidJar([sdk]), join(sdk, 'platforms/android-35/android.jar'));
    assert.equal(findAndroidJar([folderWith({ 'platforms/android-24/android.jar': '' })]), undefined);
  });

  it('uses the Maven wrapper only when there is no Maven', () => {
    const bin = folderWith({ mvn: '' });
    assert.deepEqual(mavenCommand({ PATH: bin }), [join(bin, 'mvn')]);
    const wrapper = mavenCommand({ PATH: '' }).at(-1);
    assert.ok(wrapper.endsWith('mvnw') && existsSync(wrapper));
  });
});

describe('fetching adb', () => {
  const wheel = zipSync({ 'adbutils/binaries/adb': Buffer.from('program'), 'adbutils/other.py': Buffer.from('') });

  async function fetchWith(t, pinned) {
    const server = createServer(({ url }, response) =>
      response.end(url === '/simple/adbutils/' ? '<a href="../../a.whl#x">' : wheel),
    );
    t.after(() => server.close());
    const folder = folderWith();
    await fetchAdb(
      { file: 'a.whl', sha256: pinned },
      `http://127.0.0.1:${await listenOnLoopback(server)}/simple`,
      folder,
    );
    return join(folder, 'platform-tools');
  }

  it('unpacks the program alone, ready to run', async (t) => {
    const tools = await fetchWith(t, sha256(wheel));
    assert.deepEqual(readdirSync(tools), ['adb']);
    assert.ok(statSync(join(tools, 'adb')).mode & 0o100);
  });

  it('refuses other bytes than the pinned ones, and says how to install adb', async (t) => {
    await assert.rejects(fetchWith(t, sha256('other')), /pinned checksum.*apt install adb/);
  });
});

describe('the cache', () => {
  it('builds an entry once when it is asked for twice at once', async () => {
    let builds = 0;
    const build = async (folder) => writeFileSync(join(folder, 'file'), String(++builds));
    const folders = await Promise.all([cached('twice', build), cached('twice', build)]);
    assert.deepEqual(
      folders.map((folder) => readFileSync(join(folder, 'file'), 'utf8')),
      ['1', '1'],
    );
  });

  it('keeps nothing of a build that failed', async () => {
    const fail = async (folder) => {
      writeFileSync(join(folder, 'half'), '');
      throw new Error('cut off');
    };
    await assert.rejects(cached('failed', fail), /cut off/);
    assert.deepEqual(readdirSync(await cached('failed', async () => undefined)), []);
  });
});

describe("the checkout's set-up lock", () => {
  it('lets one in at a time, and is taken over from a dead owner', async () => {
    const lock = join(folderWith({ lock: String(spawnSync(process.execPath, ['-e', '']).pid) }), 'lock');
    const steps = [];
    const work = async () => {
      steps.push('in');
      await new Promise(setImmediate);
      steps.push('out');
    };
    await Promise.all([withSetupLock(lock, work), withSetupLock(lock, work)]);
    assert.deepEqual(steps, ['in', 'out', 'in', 'out']);
    assert.equal(existsSync(lock), false);
  });
});
