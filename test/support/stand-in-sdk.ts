import { randomUUID } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { entriesOf } from '../../src/support/files.js';
import { freePort } from '../../src/support/ports.js';
import { plainProgress } from '../../src/support/progress.js';
import { provideAdb } from '../../src/toolchain/adb-program.js';
import { cacheRoot } from '../../src/toolchain/cache.js';
import { findJdk } from '../../src/toolchain/jdk.js';
import { folderWith } from './folders.js';
import { marked, start } from './processes.js';
import './sdk/disk.js';
import { imageId, installPackage, write, writeAvd, writeLauncher } from './sdk/packages.js';

/** Far from real emulators' ports, so that no adb server but the test's finds the stand-ins. */
export const FIRST_EMULATOR_PORT = 15_554;
const EMULATOR = fileURLToPath(new URL('sdk/emulator.js', import.meta.url));

const [adb, jdk, usualCache] = [await provideAdb(plainProgress), findJdk(), cacheRoot()];
const usualNodeOptions = process.env.NODE_OPTIONS ?? '';
/** One for all, as adb takes a while to make its key. */
const home = folderWith();

/**
 * An Android SDK whose emulator, avdmanager and sdkmanager are stand-ins, with a cache, AVDs and ports of its own.
 * `boots` says how each launch in turn goes wrong: exits, hangs, no-services, unauthorized, offline, late (it is offline
 * until `finishBoots`) or silent (it does not announce itself). With `hostDevices` the guests are host devices.
 */
export async function standInSdk({ packages = ['emulator', imageId(35)], avds = [], asks = true, ...behaviour } = {}) {
  const folder = folderWith({ 'sdk/behaviour.json': JSON.stringify(behaviour), 'sdk/calls': '' });
  const [root, cache, avdHome] = ['sdk', 'cache', 'user/avd'].map((path) => join(folder, path));
  const tools = join(root, 'cmdline-tools/latest');
  for (const name of ['sdkmanager', 'avdmanager']) writeLauncher(join(tools, 'bin', name), root, name);
  if (asks) write(join(tools, 'lib/sdkmanager-classpath.jar'));
  for (const id of packages) installPackage(root, id);
  for (const name of avds) writeAvd(avdHome, name, imageId(35));
  for (const path of [cache, join(root, 'platform-tools'), join(root, 'platforms')]) mkdirSync(path);
  addAdb(join(root, 'platform-tools'));
  if (behaviour.hostDevices) shareBuilds(cache);
  const mark = randomUUID();
  const env = {
    ...{ HOME: home, ANDROID_HOME: root, ANDROID_SDK_ROOT: '', ANDROID_AVD_HOME: '', JAVA_HOME: jdk.home },
    ...{ ANDROID_USER_HOME: join(folder, 'user'), ANDROID_ADB_SERVER_PORT: String(await freePort()) },
    ...{ ADB_EMU: '0', ADB_USB: '0', ADB_MDNS: '0', STAND_IN_MARK: mark },
    STAND_IN_FREE_MIB: String(behaviour.freeMib ?? 50_000),
    NODE_OPTIONS: `${usualNodeOptions} --import=${new URL('sdk/disk.js', import.meta.url)}`,
    ...{ DROIDPROOF_CACHE: cache, DROIDPROOF_EMULATOR_PORT: String(FIRST_EMULATOR_PORT) },
  };
  return {
    root,
    cache,
    avdHome,
    env,
    calls: (pattern) => readFileSync(join(root, 'calls'), 'utf8').match(new RegExp(`^${pattern}.*`, 'gm')) ?? [],
    finishBoots: () => write(join(root, 'booted')),
    /** As on another machine: from now on, loading one of today's snapshots `hangs`, `exits` or is `refused`. */
    spoilSnapshots(how) {
      const folders = [avdHome, ...entriesOf(join(cache, 'avd'))].flatMap((parent) => entriesOf(parent));
      for (const avd of folders.filter((path) => path.endsWith('.avd'))) write(join(avd, 'spoilt'), how);
    },
    hasAccepted: () => existsSync(join(root, 'licenses')),
    processes: () => marked(mark).filter(({ command }) => !command.includes('reaper-main')),
    /** As a user would, from a terminal. */
    async startByHand(name, ...flags) {
      const port = await freePair();
      const args = ['-avd', name, '-port', String(port), '-no-window', '-gpu', 'swiftshader', ...flags];
      const own = { ...env, ANDROID_AVD_HOME: avdHome, ANDROID_TMP: folder, STAND_IN_MARK: '' };
      const started = start(process.execPath, [EMULATOR, ...args], { env: { ...own, STAND_IN_SDK: root } });
      await started.printed(/Waiting for the guest/);
      const stop = async () => {
        for (const { pid } of started.descendants()) process.kill(pid, 'SIGKILL');
        started.child.kill('SIGKILL');
        await started.ended;
      };
      return { serial: `emulator-${port}`, isAlive: () => started.child.exitCode === null, stop };
    },
  };
}

/** On Windows adb loads libraries from its own folder. */
function addAdb(folder) {
  if (process.platform !== 'win32') return symlinkSync(adb.path, join(folder, 'adb'));
  const files = entriesOf(dirname(adb.path)).filter((file) => /^adb|\.dll$/i.test(basename(file)));
  for (const file of files) copyFileSync(file, join(folder, basename(file)));
}

function shareBuilds(cache) {
  for (const entry of entriesOf(usualCache)) {
    if (!/^(avd|tmp|last-used)$|\.lock$/.test(basename(entry))) symlinkSync(entry, join(cache, basename(entry)));
  }
}

async function freePair() {
  const port = await freePort();
  return port % 2 === 0 && (await freePort(port + 1)) === port + 1 ? port : freePair();
}
