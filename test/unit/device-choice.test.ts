import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import {
  parseDeviceChoice,
  parseSingleDevice,
  parseSingleHost,
  requireUsable,
} from '../../src/devices/fleet/choice.js';
import { avdHomes, listAvds, requireAvd } from '../../src/devices/emulator/avds.js';
import { gpuFlag, parseAcceleration } from '../../src/devices/emulator/emulator-program.js';
import { hostAbi, imagesIn } from '../../src/devices/emulator/system-images.js';
import { batchArguments } from '../../src/support/batch-file.js';
import { parseIni } from '../../src/support/ini.js';
import { folderWith } from '../support/folders.js';
import { fc } from '../support/property.js';
import { sampleText, withSamples } from '../support/samples.js';

describe('--device', () => {
  it('adds up copies, and takes each serial once', () => {
    assert.deepEqual(parseDeviceChoice(['host', 'a', 'host:2', 'a', 'api:35', 'avd:Pixel_8:3', 'api:35:2']), {
      hosts: [37, 37, 37],
      emulators: [
        { name: 'api:35', apiLevel: 35, copies: 3 },
        { name: 'avd:Pixel_8', avd: 'Pixel_8', copies: 3 },
      ],
      serials: ['a'],
      farms: [],
    });
  });

  it('takes several levels of the host device, and lists them when it has no such level', () => {
    assert.deepEqual(parseDeviceChoice(['host-api26:2', 'host', 'host-api37']).hosts, [26, 26, 37, 37]);
    for (const value of ['host-api25', 'host-api38:2', 'host-api', 'host-api030']) {
      assert.throws(() => parseDeviceChoice([value]), { name: 'InputError', message: /API 26, 27, .*, 37\./ }, value);
    }
    assert.deepEqual(parseDeviceChoice(['host-3.lab:5555']).serials, ['host-3.lab:5555']);
  });

  it('is one host device for the commands that start one', () => {
    assert.deepEqual([[], ['host'], ['host-api28']].map(parseSingleHost), [37, 37, 28]);
    for (const value of ['host:2', 'api:35', 'emulator-5554']) {
      assert.throws(() => parseSingleHost([value]), /starts one host device/, value);
    }
  });

  it('refuses what it cannot read', () => {
    const values = [
      'host:0',
      'host:x',
      'host:',
      'host:999',
      'api',
      'api:23',
      'api:35:2:2',
      'avd:',
      'avd:-wipe-data',
      ' ',
    ];
    for (const value of values) assert.throws(() => parseDeviceChoice([value]), { name: 'InputError' }, value);
    assert.throws(() => parseSingleDevice(['api:35:2']), /one device/);
  });

  it('passes farms on untouched, and never repeats credentials', () => {
    const farms = ['https://me:secret@hub.test/wd/hub', 'browserstack', 'saucelabs:Pixel 8:14', 'lambdatest:secret'];
    assert.deepEqual(parseDeviceChoice([...farms, 'browserstack2']).farms, farms);
    for (const value of [...farms, 'me:secret@hub.test', 'https:/hub.test?key=secret', 'host:secret@hub.test']) {
      assert.throws(
        () => parseSingleDevice([value]),
        ({ name, message }) => name === 'InputError' && !message.includes('secret'),
      );
    }
  });

  it('gives a different remedy for each state of a device', () => {
    const states = ['device', 'offline', 'unauthorized', 'recovery', 'no permissions (missing udev rules?)'];
    const listed = states.map((state, index) => ({ serial: `s${index}`, state }));
    requireUsable('s0', listed);
    [/adb reconnect offline/, /USB debugging prompt/, /into Android/, /plugdev/, /Found: s0, s1/].forEach(
      (remedy, index) => assert.throws(() => requireUsable(`s${index + 1}`, listed), remedy),
    );
  });
});

describe("the SDK's tools", () => {
  it('get the GPU mode by the name that their version knows', () => {
    const flags = ['35.6.11', '36.4.8', '36.4.9', '36.10.1'].map((version) => gpuFlag('swiftshader', version));
    assert.deepEqual(flags, ['swiftshader_indirect', 'swiftshader_indirect', 'swiftshader', 'swiftshader']);
    assert.throws(() => gpuFlag('lavapipe', '35.6.11'), /needs emulator 36.4.9/);
  });

  it("get an image for the machine's processor, under Rosetta too", () => {
    const abis = [hostAbi('x64', 'AMD EPYC'), hostAbi('arm64', ''), hostAbi('x64', 'VirtualApple @ 2.50GHz')];
    assert.deepEqual(abis, ['x86_64', 'arm64-v8a', 'arm64-v8a']);
  });

  it('get every word quoted on Windows, and none that cmd.exe would act on', () => {
    assert.equal(
      batchArguments('C:\\A & B\\sdkmanager.bat', ['--sdk_root=C:\\S', 'a;b']).at(-1),
      '""C:\\A & B\\sdkmanager.bat" "--sdk_root=C:\\S" "a;b""',
    );
    for (const word of ['%PATH%', 'a"b', 'a\nb']) assert.throws(() => batchArguments('a.bat', [word]), /batch file/);
  });

  it('are understood when they really speak', withSamples, () => {
    const [usable, missing] = ['ok', 'missing'].map((name) =>
      parseAcceleration(sampleText(`emulator-accel-check/kvm-${name}.txt`)),
    );
    assert.deepEqual(usable, { isUsable: true, found: 'KVM (version 12) is installed and usable.' });
    assert.match(missing.found, /^\/dev\/kvm is not found.*not loaded$/);
    assert.equal(missing.isUsable, false);
    const images = imagesIn(sampleText('sdkmanager-list/tools25-info-noise.txt'), 'x86_64');
    assert.ok(images.length > 0 && images.every(({ id }) => /^system-images;android-2[45];\w+;x86_64$/.test(id)));
  });

  it('offer images of any minor version, the first of a level first', () => {
    const ids = ['36.1;default', '36;google_apis', '37.10;default', '37.2;default', '36-ext18;default'];
    const images = imagesIn(ids.map((id) => `system-images;android-${id};x86_64`).join('\n'), 'x86_64');
    assert.deepEqual(
      images.map(({ id, apiLevel }) => `${apiLevel} ${id.split(';')[1]}`),
      ['36 android-36', '36 android-36.1', '37 android-37.2', '37 android-37.10'],
    );
  });

  it('are not taken for usable when they cannot start', () => {
    const { isUsable, found } = parseAcceleration('emulator failed:\nlibX11.so.6: cannot open shared object file');
    assert.deepEqual([isUsable, found.includes('libX11')], [false, true]);
  });
});

describe("the user's AVDs", () => {
  it('are found under every variable that a tool follows, however their files were saved', () => {
    const folder = folderWith({
      'chosen/A.ini': 'target=android-35\n',
      'user/avd/A.ini': 'target=android-30\n',
      'user/avd/B.ini': Buffer.from('\ufeffpath=x\r\ntarget = android-37.0\r\n', 'utf16le'),
      '.android/avd/Old.ini': 'target=Google Inc.:Google APIs:23\n',
      'config/.android/avd/Preview.ini': 'target=android-Baklava\n',
    });
    const [ANDROID_AVD_HOME, ANDROID_USER_HOME, XDG_CONFIG_HOME] = ['chosen', 'user', 'config'].map((path) =>
      join(folder, path),
    );
    const avds = listAvds(avdHomes({ ANDROID_AVD_HOME, ANDROID_USER_HOME, XDG_CONFIG_HOME }, folder));
    assert.deepEqual(
      avds.map(({ name, apiLevel }) => `${name} ${apiLevel}`),
      ['A 35', 'B 37', 'Old 23', 'Preview undefined'],
    );
    assert.throws(() => requireAvd('Old', avds), /has API level 23/);
  });

  it('have settings that read back as they were written', () => {
    const entries = fc.dictionary(
      fc.stringMatching(/^[a-z][\w.]*$/),
      fc.string().map((text) => text.trim()),
    );
    fc.assert(
      fc.property(entries, fc.constantFrom('=', ' = '), fc.constantFrom('\n', '\r\n'), (settings, sign, ending) => {
        const text = Object.entries(settings).map((pair) => pair.join(sign) + ending);
        assert.deepEqual([...parseIni(`# a=b${ending}${text.join('')}`)], Object.entries(settings));
      }),
    );
  });
});
