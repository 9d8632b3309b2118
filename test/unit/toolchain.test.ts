import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { describe, it } from 'node:test';
import { zipSync } from 'fflate';
import { withSetupLock } from '../../scripts/setup-lock.js';
import { listenOnLoopback } from '../../src/support/ports.js';
import { sha256 } from '../../src/support/secret.js';
import { fetchAdb } from '../../src/toolchain/adb-program.js';
import { findAndroidJar } from '../../src/toolchain/android-sdk.js';
import { findJdk, usualJdkHomes } from '../../src/toolchain/jdk.js';
import { mavenCommand } from '../../src/toolchain/maven.js';
import { executableName, findWindowsProgram, installedPath } from '../../src/toolchain/programs.js';
import { folderWith } from '../support/folders.js';

process.env.DROIDPROOF_CACHE = folderWith();

const isWindows = process.platform === 'win32';
const jdkFiles = (home, version) => ({
  [`${home}/release`]: `JAVA_VERSION="${version}"\n`,
  [`${home}/bin/${executableName('javac')}`]: '',
});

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
    const bin = folderWith({ mvn: '', 'mvn.cmd': '' });
    assert.deepEqual(mavenCommand({ PATH: bin }), [join(bin, isWindows ? 'mvn.cmd' : 'mvn')]);
    const wrapper = mavenCommand({ PATH: '' }).at(-1);
    assert.ok(wrapper.endsWith(isWindows ? 'mvnw.cmd' : 'mvnw') && existsSync(wrapper));
  });

  const skip = isWindows && 'Shims are programs there, not links';
  it("runs a version manager's shim by its own name, and follows other links to a JDK", { skip }, () => {
    const [shims, tools] = [folderWith(), folderWith({ mise: '', ...jdkFiles('jdk', '21') })];
    for (const name of ['mvn', 'adb']) symlinkSync(join(tools, 'mise'), join(shims, name));
    symlinkSync(join(tools, 'jdk/bin/javac'), join(shims, 'javac'));
    assert.deepEqual(mavenCommand({ PATH: shims }), [join(shims, 'mvn')]);
    assert.equal(installedPath(join(shims, 'adb')), join(shims, 'adb'));
    assert.equal(usualJdkHomes({ PATH: shims })[0], join(tools, 'jdk'));
  });

  it("finds a command as Windows' prompt does", () => {
    const node = folderWith({ npx: '#!/bin/sh', 'npx.ps1': '', 'npx.cmd': '', 'both.exe': '', 'both.cmd': '' });
    const project = folderWith({ gradlew: '#!/bin/sh', 'gradlew.bat': '', 'tools/run.v2.cmd': '' });
    const env = { PATH: [folderWith(), `"${node}"`].join(delimiter), PATHEXT: '.PS1;.COM;.EXE;.BAT;.CMD' };
    const find = (name) => findWindowsProgram(name, env, project);
    assert.deepEqual(['npx', 'both', 'both.cmd', 'gradlew', './gradlew', 'tools/run.v2', './npx'].map(find), [
      ...['npx.cmd', 'both.exe', 'both.cmd'].map((name) => join(node, name)),
      ...['gradlew.bat', 'gradlew.bat', 'tools/run.v2.cmd'].map((name) => join(project, name)),
      undefined,
    ]);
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
    assert.ok(isWindows || statSync(join(tools, 'adb')).mode & 0o100);
  });

  it('refuses other bytes than the pinned ones, and says how to install adb', async (t) => {
    await assert.rejects(fetchWith(t, sha256('other')), /pinned checksum.*apt install adb/);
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
