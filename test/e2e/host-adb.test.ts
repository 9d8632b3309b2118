import assert from 'node:assert/strict';
import { generateKeyPairSync, privateEncrypt, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { remote } from 'webdriverio';
import { Bridge } from '../../src/bridge/bridge.js';
import { AdbDevice } from '../../src/devices/adb/adb-device.js';
import { followLog } from '../../src/devices/adb/log-stream.js';
import { installUnlessCurrent } from '../../src/devices/adb/packages.js';
import { helperApks, provideDriver } from '../../src/devices/appium/driver.js';
import { startAppium } from '../../src/devices/appium/server.js';
import { sessionCapabilities } from '../../src/devices/appium/session.js';
import { openBridgeSocket } from '../../src/devices/fixture-app.js';
import { encodePacket, readPacket } from '../../src/devices/host/adbd/packets.js';
import { decodePicture } from '../../src/measure/pictures/picture-files.js';
import { colourAt } from '../../src/measure/pictures/picture.js';
import { ByteReader } from '../../src/support/byte-reader.js';
import { freePort } from '../../src/support/ports.js';
import { plainProgress } from '../../src/support/progress.js';
import { poll } from '../../src/support/wait.js';
import { provideAdb } from '../../src/toolchain/adb-program.js';
import { provideBuildTools } from '../../src/toolchain/build-tools.js';
import { findJdk } from '../../src/toolchain/jdk.js';
import { folderWith } from '../support/folders.js';
import { startHost } from '../support/host.js';
import { adbPort, runSpecs } from '../support/processes.js';

const FIXTURE = 'dev.droidproof.fixture';
let host;

before(async () => (host = await startHost()));
after(() => host?.stop());

async function socketTo(test, port) {
  if (process.platform === 'win32') return `tcp:127.0.0.1:${port}`;
  const path = join(folderWith(), 'adb');
  const server = createServer({ allowHalfOpen: true }, (client) => {
    const adb = connect({ port, host: '127.0.0.1', noDelay: true }).on('error', () => client.destroy());
    client
      .on('error', () => adb.destroy())
      .pipe(adb)
      .pipe(client);
  });
  await once(server.listen(path), 'listening');
  test.after(() => server.close());
  return `localfilesystem:${path}`;
}

describe('the host device, from the plain adb command line', () => {
  it('is listed, and has properties', async () => {
    assert.match((await host.adb('devices')).stdout, new RegExp(`^${host.serial}\\tdevice$`, 'm'));
    assert.equal(await host.shell('getprop ro.build.version.sdk'), '37\n');
  });

  it('fails an unknown command as Android does, and runs nothing of the machine', async () => {
    const { code, stderr } = await host.adb('shell', 'node --version');
    assert.deepEqual([code, stderr], [127, '/system/bin/sh: node: inaccessible or not found\n']);
    assert.equal(await host.shell('false || echo $?; true && echo yes'), '1\nyes\n');
    assert.equal((await host.adb('shell', 'pm frobnicate')).code, 255);
  });

  it('keeps files inside its own folder', async () => {
    const content = randomBytes(3_000_000);
    const folder = folderWith({ sent: content });
    assert.equal((await host.adb('push', join(folder, 'sent'), '/data/local/tmp/a b')).code, 0);
    await host.adb('pull', '/data/local/tmp/a b', join(folder, 'back'));
    assert.ok(content.equals(readFileSync(join(folder, 'back'))));

    const climb = `/data/local/tmp${'/..'.repeat(12)}${folder}`;
    assert.match((await host.adb('shell', `cat "${climb}/sent"`)).stderr, /No such file or directory/);
    assert.notEqual((await host.adb('push', join(folder, 'sent'), `${climb}/escaped`)).code, 0);
    assert.equal(existsSync(join(folder, 'escaped')), false);
  });

  it('refuses a file that is not an APK, and an activity that is not installed', async () => {
    const { stderr } = await host.adb('install', join(folderWith({ 'bad.apk': 'text' }), 'bad.apk'));
    assert.match(stderr, /INSTALL_PARSE_FAILED_NOT_APK/);
    assert.match((await host.adb('shell', `am start -W -n ${FIXTURE}/.MainActivity`)).stdout, /does not exist/);
  });

  it('installs and starts the fixture', async () => {
    assert.match((await host.adb('install', host.apk)).stdout, /Success/);
    assert.match(await host.shell(`am start -W -n ${FIXTURE}/.MainActivity`), /Status: ok\nLaunchState: COLD/);
    assert.match(
      (await host.adb('logcat', '-d', '-s', 'ActivityManager')).stdout,
      /I ActivityManager: Start proc \d+:dev\.droidproof/,
    );
  });

  it('takes a tap, and shows what it drew', async () => {
    const corner = async () =>
      colourAt(await decodePicture((await host.adb('exec-out', 'screencap -p')).bytes), 10, 200);
    assert.equal(await corner(), 0xff404040);
    await host.shell('input tap 540 1900');
    assert.equal(await poll(corner, (colour) => colour !== 0xff404040, 10_000), 0xffff0000);
  });

  it('counts those frames in dumpsys gfxinfo, until it is reset', async () => {
    const dump = await host.shell(`dumpsys gfxinfo ${FIXTURE} framestats reset`);
    const [header, ...rows] = dump
      .split('---PROFILEDATA---')[1]
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    assert.ok(rows.length >= 2 && rows.every((row) => row.length === header.length));
    assert.match(dump, new RegExp(`Total frames rendered: ${rows.length}\\n`));
    const at = (row, name) => Number(row[header.indexOf(name)]);
    assert.ok(
      rows.every(
        (row) => at(row, 'FrameInterval') === 16_666_667 && at(row, 'FrameCompleted') > at(row, 'IntendedVsync'),
      ),
    );
    assert.notEqual(
      /Stats since: \d+/.exec(await host.shell(`dumpsys gfxinfo ${FIXTURE}`))[0],
      /Stats since: \d+/.exec(dump)[0],
    );
  });

  it('follows its log on from the same line when logcat ends', async () => {
    const [device, streams] = [new AdbDevice(adbPort, host.serial), []];
    const open = async (service) => streams[streams.push(await device.open(service)) - 1];
    const log = await followLog({ open });
    const texts = async () => (await log.lines()).filter(({ tag }) => tag === 'follow').map(({ text }) => text);
    await host.shell('log -t follow one; log -t follow one');
    await poll(texts, (found) => found.length === 2, 10_000);
    streams[0].destroy();
    await host.shell('log -t follow two');
    assert.deepEqual(await poll(texts, (found) => found.includes('two'), 10_000), ['one', 'one', 'two']);
    log.close();
  });

  it('closes the bridge to a wrong token', async () => {
    const socket = await poll(() => openBridgeSocket(new AdbDevice(adbPort, host.serial)), Boolean, 10_000);
    await assert.rejects(
      Bridge.connect(socket, 'a guess', async () => new Error('lost')),
      /token is not the one/,
    );
  });

  it('force-stops it', async () => {
    const pid = Number(await host.shell(`pidof ${FIXTURE}`));
    process.kill(pid, 0);
    await host.shell(`am force-stop ${FIXTURE}`);
    assert.throws(() => process.kill(pid, 0), { code: 'ESRCH' });
    assert.equal(await host.shell(`dumpsys gfxinfo ${FIXTURE}`), `No process found for: ${FIXTURE}\n`);
  });

  it('grants a permission on request, and keeps it over an install but not when the app is cleared', async () => {
    const permission = 'android.permission.RECORD_AUDIO';
    const granted = async () => /RECORD_AUDIO: granted=(\w+)/.exec(await host.shell(`dumpsys package ${FIXTURE}`))[1];
    const states = [await granted()];
    for (const command of [
      ['shell', `pm grant ${FIXTURE} ${permission}`],
      ['install', '-r', host.apk],
      ['shell', `pm clear ${FIXTURE}`],
      ['install', '-r', '-g', host.apk],
      ['shell', `pm revoke ${FIXTURE} ${permission}`],
    ]) {
      await host.adb(...command);
      states.push(await granted());
    }
    assert.deepEqual(states, ['false', 'true', 'true', 'false', 'true', 'false']);
  });

  it("opens nothing for an adb server without its owner's key", async () => {
    const [address, port] = host.serial.split(':');
    const socket = connect(Number(port), address);
    await once(socket, 'connect');
    const reader = new ByteReader(socket);
    const send = (command, arg0, payload) =>
      socket.write(Buffer.concat(encodePacket({ command, arg0, arg1: 4096, payload })));
    send('CNXN', 0x01000001, Buffer.from('host::'));
    const { payload: token } = await readPacket(reader);
    send('OPEN', 1, Buffer.from('shell:echo in\0'));
    const digest = Buffer.concat([Buffer.from('3021300906052b0e03021a05000414', 'hex'), token]);
    send('AUTH', 2, privateEncrypt(generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey, digest));
    assert.equal((await readPacket(reader)).command, 'AUTH');
    socket.destroy();
  });
});

describe('--device SERIAL', () => {
  const installed = async () =>
    [...(await host.shell('logcat -d -s PackageManager')).matchAll(/Installed (\S+)/g)].map(([, name]) => name).sort();
  const SERVER = 'io.appium.uiautomator2.server';

  it('works with the older driver, which API 24 and 25 get', async () => {
    const jdk = findJdk();
    const driver = await provideDriver('older', plainProgress);
    for (const group of await helperApks(driver, (await provideBuildTools(jdk, plainProgress)).aapt2)) {
      await installUnlessCurrent(new AdbDevice(adbPort, host.serial), group);
    }
    await host.shell(`am start -W -n ${FIXTURE}/.MainActivity`);
    const appium = await startAppium(
      driver,
      { adb: await provideAdb(plainProgress), jdk },
      join(folderWith(), 'appium.log'),
    );
    try {
      const capabilities = {
        platformName: 'Android',
        'appium:automationName': 'UiAutomator2',
        ...(await sessionCapabilities(host.serial, adbPort)),
      };
      const session = await remote({ hostname: '127.0.0.1', port: appium.port, logLevel: 'silent', capabilities });
      assert.equal(await session.$('~status').getText(), 'Ready');
      assert.equal((await session.getSettings()).waitForIdleTimeout, 0);
      await session.deleteSession();
    } finally {
      await appium.stop();
    }
  });

  it("replaces Appium's outdated server, and leaves its Settings and the current fixture", async () => {
    await host.shell('logcat -c');
    const { code, run, stdout, leftovers } = await runSpecs([
      '--device',
      host.serial,
      '--spec',
      'test/specs/bridge.spec.ts',
      '--spec',
      'test/specs/media-engine.spec.ts',
      '--spec',
      'test/specs/streams.spec.ts',
      '--spec',
      'test/specs/random-calls.spec.ts',
    ]);
    assert.equal(code, 0, stdout);
    assert.deepEqual(
      new Set(run.checks.map(({ status, device }) => `${status} ${device}`)),
      new Set([`passed ${host.serial}`]),
    );
    assert.equal(run.devices[0].kind, 'host');
    assert.deepEqual(await installed(), ['dev.droidproof.bystander', SERVER, `${SERVER}.test`]);
    assert.deepEqual(leftovers, []);
  });

  it('installs nothing the next time, and leaves the adb server, the device and its settings as they were', async (t) => {
    await host.shell('logcat -c; settings put global hidden_api_policy 2');
    const settings = await host.shell('settings list global');
    // That server by another address, which outranks a port with none.
    const env = { ADB_SERVER_SOCKET: await socketTo(t, adbPort), ANDROID_ADB_SERVER_PORT: String(await freePort()) };
    const { code, stdout } = await runSpecs(['--device', host.serial, '--grep', 'MF-01'], { env });
    assert.equal(code, 0, stdout);
    assert.deepEqual(await installed(), []);
    assert.equal(await host.shell('settings list global'), settings);
    assert.equal(await host.shell('echo alive'), 'alive\n');
  });

  it('says what adb does list when the serial is not there', async () => {
    const { code, stdout } = await runSpecs(['--device', 'absent', '--grep', 'MF-01']);
    assert.equal(code, 3);
    assert.match(stdout, new RegExp(`adb does not list "absent". Found: ${host.serial}`));
  });
});
