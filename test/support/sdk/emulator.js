// Checks what the real emulator checks before it boots, in the same order, and then serves a machine.
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseIni } from '../../../dist/support/ini.js';
import { serveAdb, serveConsole } from './emulator-ports.js';
import { avdHome, begin, fail, write } from './packages.js';

const { root, args, valueOf, behaviour } = begin('emulator');
const ini = (...path) => parseIni(readFileSync(join(...path), 'utf8'));
const [major, minor] = ini(root, 'emulator/source.properties').get('Pkg.Revision').split('.').map(Number);
console.log('INFO    | Storing crashdata in: emu-crash.db, detection is enabled');
// Like crashpad_handler, it leaves the process group, keeps the pipes open and outlives the emulator.
// Windows has no groups to leave, and macOS may hide the environment of its own programs, by which the helper is found.
const [helper, ...waits] =
  process.platform === 'linux' ? ['sleep', '600'] : [process.execPath, '-e', 'setTimeout(() => {}, 6e5)'];
if (process.platform !== 'win32')
  spawn(helper, waits, { argv0: 'crashpad_handler', detached: true, stdio: 'inherit' }).unref();

if (args.includes('-accel-check')) {
  const [status, words] = behaviour.noKvm ? [8, '/dev/kvm is not found'] : [0, 'KVM is installed and usable.'];
  console.log(`accel:\n${status}\n${words}\naccel`);
  process.exit(status);
}

const name = valueOf('-avd');
if (args.includes('-no-metrics') && major < 34) fail('unknown option: -no-metrics');
if (!existsSync(join(avdHome(), `${name}.ini`))) fail(`ERROR   | Unknown AVD name [${name}]`);
const folder = ini(avdHome(), `${name}.ini`).get('path');
const image = ini(folder, 'config.ini').get('image.sysdir.1');
if (![image, 'platforms', 'platform-tools'].every((part) => existsSync(join(process.env.ANDROID_HOME, part)))) {
  fail('PANIC: Broken AVD system path. Check your ANDROID_SDK_ROOT value!');
}
if (!args.includes('-no-window')) fail('FATAL   | This application failed to start: no Qt platform plugin');
const gpu = valueOf('-gpu');
if (major + minor / 10 < 36.4 && !/^host$|_indirect$/.test(gpu)) fail(`ERROR   | Invalid GPU mode '${gpu}'`);

const isReadOnly = args.includes('-read-only');
const instances = join(folder, 'instances');
mkdirSync(instances, { recursive: true });
const others = readdirSync(instances).filter((entry) => isAlive(parseInt(entry, 10)));
if (others.some((entry) => !isReadOnly || entry.endsWith('writable'))) {
  fail('ERROR   | Another emulator instance is running. Please close it or run all emulators with -read-only flag.');
}
const instance = join(instances, `${process.pid}-${isReadOnly ? 'read-only' : 'writable'}`);
write(instance);
if (isReadOnly) write(join(process.env.ANDROID_TMP, `emulator-${process.pid}.qcow2`));

const snapshot = join(folder, 'snapshots/default_boot/snapshot.pb');
const hardware = JSON.stringify([gpu, valueOf('-cores'), valueOf('-memory'), folder]);
const loads = existsSync(snapshot) && !args.includes('-no-snapshot-load');
const saved = loads ? JSON.parse(readFileSync(snapshot, 'utf8')) : undefined;
const spoilt = existsSync(join(folder, 'spoilt')) ? readFileSync(join(folder, 'spoilt'), 'utf8') : undefined;
const isWarm = saved?.hardware === hardware && spoilt !== 'refused' && !behaviour.loadsNoSnapshot;
/** What the guest's memory holds, which a snapshot keeps. */
const setProperties = isWarm ? saved.setProperties : {};
console.log(isWarm ? "INFO    | Successfully loaded snapshot 'default_boot'" : 'INFO    | Cold boot');
if (isWarm && spoilt === 'exits') fail('qemu-system-x86_64: error while loading state');
const userData = join(folder, 'userdata-qemu.img');
const isCramped = !existsSync(userData) && Number(process.env.STAND_IN_FREE_MIB) < 1.2 * 6 * 1024;
// With no level to go by, the graphics are set up wrongly, and SurfaceFlinger keeps crashing.
const lacksLevel = ini(avdHome(), `${name}.ini`).get('target') === 'android-0';
const given = behaviour.boots?.[nextLaunch()];
const fate = isWarm && spoilt === 'hangs' ? 'offline' : lacksLevel ? 'no-services' : given;
if (fate === 'exits' || isCramped) fail('FATAL   | Not enough space to create userdata partition.');
write(userData);

const shutDown = () => {
  if (!isReadOnly && !fate) write(snapshot, JSON.stringify({ hardware, setProperties }));
  rmSync(instance);
  process.exit(0);
};
process.on('SIGTERM', shutDown);
const port = Number(valueOf('-port'));
await serveConsole(port, name, shutDown);
await serveAdb(port + 1, {
  fate,
  gpu,
  setProperties,
  hasBooted: () => existsSync(join(root, 'booted')),
  apiLevel: Number(/android-(\d+)/.exec(image)[1]),
  isHost: behaviour.hostDevices,
});
console.log('INFO    | Waiting for the guest');

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

function nextLaunch(index = 0) {
  try {
    mkdirSync(join(root, `launch-${index}`));
    return index;
  } catch {
    return nextLaunch(index + 1);
  }
}
