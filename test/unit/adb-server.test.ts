import assert from 'node:assert/strict';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { environmentFor, localAddress, usualAddress } from '../../src/devices/adb/server-address.js';
import { AdbServer, describeUsualServer } from '../../src/devices/adb/server.js';
import { sessionCapabilities } from '../../src/devices/appium/session.js';
import { parseDeviceChoice } from '../../src/devices/fleet/choice.js';
import { prepareFleet } from '../../src/devices/fleet/fleet.js';
import { serveDevices } from '../../src/devices/remote/served-devices.js';
import { runProgram } from '../../src/support/child.js';
import { freePort, listenOnLoopback } from '../../src/support/ports.js';
import { plainProgress } from '../../src/support/progress.js';
import { provideAdb } from '../../src/toolchain/adb-program.js';
import { folderWith } from '../support/folders.js';
import { fc } from '../support/property.js';
import { withSocketFiles } from '../support/systems.js';

const adb = await provideAdb(plainProgress);
const LINUX = { platform: 'linux', versions: { uv: '1.51.0' } };
const addressOf = (ADB_SERVER_SOCKET, machine = LINUX) => usualAddress({ ADB_SERVER_SOCKET }, machine);
// The servers that these tests start look for no device.
Object.assign(process.env, { ADB_EMU: '0', ADB_USB: '0' });

/** Answers every request with its version, as an adb server answers the first. */
async function serverOfVersion(test, version) {
  const answer = `OKAY0004${version.toString(16).padStart(4, '0')}`;
  const server = createServer((socket) => socket.on('error', () => undefined).once('data', () => socket.end(answer)));
  test.after(() => server.close());
  return localAddress(await listenOnLoopback(server));
}

describe("the adb server's address", () => {
  it('is read in every form that adb takes', () => {
    const here = (port) => ({ host: '127.0.0.1', port });
    for (const [spec, socket, mayStart, remote] of [
      ['tcp:6000', here(6000), true],
      ['tcp:localhost:6000', here(6000), true],
      ['tcp:127.0.0.1:6000', here(6000), false],
      ['tcp:[::1]:6000', { host: '::1', port: 6000 }, false],
      ['tcp:lab.test:6000', { host: 'lab.test', port: 6000 }, false, { host: 'lab.test', port: 6000 }],
      ['tcp:lab.test', { host: 'lab.test', port: 5555 }, false, { host: 'lab.test', port: 5555 }],
      ['tcp:[2001:db8::1]:6000', { host: '2001:db8::1', port: 6000 }, false, { host: '[2001:db8::1]', port: 6000 }],
      ['localfilesystem:/run/a b', { path: '/run/a b' }, true],
      ['local:5037', { path: './5037' }, true],
      ['localabstract:adb', { path: '\0adb' }, true],
    ]) {
      assert.deepEqual(addressOf(spec), { spec, socket, mayStart, ...(remote && { remote }) });
    }
  });

  it('comes from the socket first, and then from the host and the port', () => {
    const env = { ANDROID_ADB_SERVER_ADDRESS: 'lab.test', ANDROID_ADB_SERVER_PORT: '6000' };
    const specs = [{}, env, { ...env, ADB_SERVER_SOCKET: 'tcp:7000' }, { ...env, ...environmentFor(8000) }];
    assert.deepEqual(
      specs.map((given) => usualAddress(given).spec),
      ['tcp:5037', 'tcp:lab.test:6000', 'tcp:7000', 'tcp:8000'],
    );
  });

  it('is refused with the reason when it cannot work', () => {
    for (const [spec, why, machine] of [
      ['5037', /is not tcp:PORT/],
      ['tcp:70000', /from 1 to 65535/],
      ['tcp:lab.test:0', /from 1 to 65535/],
      ['acceptfd:3', /is not tcp:PORT/],
      ['vsock:2:5037', /Node has no vsock/],
      ['localabstract:adb', /only Linux/, { ...LINUX, platform: 'darwin' }],
      ['localabstract:adb', /Node 22/, { ...LINUX, versions: { uv: '1.46.0' } }],
      ['localfilesystem:adb', /on Windows/, { ...LINUX, platform: 'win32' }],
    ]) {
      assert.throws(() => addressOf(spec, machine), { name: 'InputError', message: why });
    }
  });

  it('is a path or a valid port, or else refused, whatever is given', () => {
    const kinds = fc.constantFrom('tcp:', 'tcp:h:', 'tcp:[', 'local:', 'x');
    fc.assert(
      fc.property(kinds, fc.oneof(fc.string(), fc.integer().map(String)), (kind, rest) => {
        let socket;
        try {
          ({ socket } = addressOf(kind + rest));
        } catch (error) {
          return error.name === 'InputError' && /^ADB_SERVER_SOCKET .* or unset it\.$/.test(error.message);
        }
        return 'path' in socket || (socket.port > 0 && socket.port < 65536 && socket.host !== '');
      }),
    );
  });
});

describe('an adb server', () => {
  it('on a socket file is used, and reached by a port', withSocketFiles, async (t) => {
    const usual = addressOf(`localfilesystem:${join(folderWith(), 'adb')}`);
    const users = await AdbServer.open(adb, { discover: false, shared: true, usual });
    t.after(() => users.close());
    const runs = await AdbServer.open(adb, { discover: true, usual });
    assert.equal(runs.address, usual);
    assert.match(await runProgram(adb.path, ['devices'], { env: environmentFor(runs.port) }), /^List of devices/);
    await runs.close();
    assert.match(await runProgram(adb.path, ['-L', usual.spec, 'devices']), /^List of devices/);
    assert.equal(await describeUsualServer(adb.path, usual), `running at ${usual.spec}`);
  });

  it('behind a tunnel that is down is not replaced by another, and doctor says so too', async () => {
    const usual = addressOf(`tcp:127.0.0.1:${await freePort()}`);
    await assert.rejects(AdbServer.open(adb, { discover: true, usual }), /No adb server answers on port \d+/);
    await assert.rejects(describeUsualServer(adb.path, usual), /No adb server answers on port \d+/);
  });

  it('on another machine is given to Appium, and never a device that is started here', async (t) => {
    const remote = { host: 'lab.test', port: 6000 };
    const usual = { ...(await serverOfVersion(t, 41)), mayStart: false, remote };
    const server = await AdbServer.open(adb, { discover: true, usual });
    const capabilities = await sessionCapabilities('emulator-5554', server.port, server.address.remote);
    assert.deepEqual([capabilities['appium:remoteAdbHost'], capabilities['appium:adbPort']], ['lab.test', 6000]);
    await assert.rejects(AdbServer.open(adb, { discover: false, shared: true, usual }), /on another machine/);
    const own = await AdbServer.open(adb, { discover: false, usual });
    await own.close();
    assert.equal(own.address.remote, undefined);
  });

  it('of another version is refused by a run and by doctor alike, with adb installed or not', async (t) => {
    const [usual, current] = [await serverOfVersion(t, 40), await serverOfVersion(t, 41)];
    const refusal = /is version 40, and .* is version 41, which would kill it/;
    await assert.rejects(AdbServer.open(adb, { discover: true, usual }), refusal);
    for (const installed of [adb.path, undefined]) {
      await assert.rejects(describeUsualServer(installed, usual), refusal);
      assert.match(await describeUsualServer(installed, current), /^running on port/);
    }
  });
});

describe('a wireless device with a space in its name', () => {
  it('is refused with a remedy, before anything is started for Appium', async () => {
    const choice = parseDeviceChoice(['adb-X-y (2)._adb-tls-connect._tcp']);
    for (const prepare of [prepareFleet, serveDevices]) {
      await assert.rejects(prepare({ choice }), {
        name: 'InputError',
        message: /has a space. Run "adb connect IP:PORT"/,
      });
    }
  });
});
