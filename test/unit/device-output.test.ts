import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { parseProperties } from '../../src/devices/adb/adb-device.js';
import { installFailure } from '../../src/devices/adb/packages.js';
import { describeDevice } from '../../src/devices/device-info.js';
import { crashOf, parseLogLine, skippedFrames } from '../../src/measure/logcat.js';
import { fc } from '../support/property.js';
import { sampleText, withSamples } from '../support/samples.js';

const parseLog = (text) => text.split('\n').flatMap((line) => parseLogLine(line) ?? []);
const endings = fc.constantFrom('', '\r', '\r\r');

describe('logcat lines', () => {
  it('give back their fields, whatever the text and the line ending', () => {
    const fields = {
      pid: fc.nat(4e6),
      tid: fc.nat(4e6),
      level: fc.constantFrom(...'VDIWEF'),
      tag: fc.stringMatching(/^[\w.]{1,30}$/),
      text: fc.string(),
    };
    fc.assert(
      fc.property(fc.record(fields), endings, (line, ending) => {
        const raw = `12-18 20:04:50.123 ${String(line.pid).padStart(5)} ${String(line.tid).padStart(5)} ${line.level} ${line.tag.padEnd(8)}: ${line.text}`;
        assert.deepEqual(parseLogLine(raw + ending), { ...line, raw });
      }),
    );
  });

  it('count skipped frames only under the Choreographer tag', () => {
    const line = (tag) => `01-01 00:00:00.000 1 1 I ${tag}: Skipped 363 frames!  The application may be slow.`;
    assert.deepEqual(skippedFrames(parseLog(`${line('Choreographer')}\n${line('Other')}`)), [363]);
  });

  it('show the skipped frames and the crashes of real devices', withSamples, () => {
    assert.ok(skippedFrames(parseLog(sampleText('logcat/threadtime-api36-emulator-davey-skipped.txt'))).includes(36));
    const tombstone = parseLog(sampleText('logcat/threadtime-api34-tombstone.txt'));
    assert.equal(crashOf(tombstone, 13078), 'SIGBUS');
    assert.equal(crashOf(tombstone, 1), undefined);
    const fatal = parseLog(sampleText('logcat/threadtime-emulator-fatal-exception.txt'));
    assert.match(
      crashOf(fatal, fatal.find(({ text }) => text.startsWith('FATAL')).pid),
      /^java\.lang\.\w+(Exception|Error)/,
    );
  });
});

describe('getprop output', () => {
  it('gives back every property, whatever the line ending', () => {
    const properties = fc.dictionary(fc.stringMatching(/^[a-z][a-z._]{0,20}$/), fc.string());
    fc.assert(
      fc.property(properties, endings, (all, ending) => {
        const output = Object.entries(all)
          .map(([name, value]) => `[${name}]: [${value}]${ending}\n`)
          .join('');
        assert.deepEqual(parseProperties(output), new Map(Object.entries(all)));
      }),
    );
  });

  it('tells a real emulator, and refuses one that is too old', withSamples, () => {
    const properties = parseProperties(sampleText('getprop/api23-emulator.txt'));
    assert.throws(() => describeDevice('emulator-5554', properties), /API level 23. Use a device with 24 or newer/);
    const info = describeDevice('emulator-5554', properties.set('ro.build.version.sdk', '24'));
    assert.deepEqual(
      [info.kind, info.evidence, Object.keys(info.limits.lacks), info.limits.models],
      ['emulator', 'device', ['steady-audio-clock'], []],
    );
    assert.equal(describeDevice('emulator-5556', properties).profile, info.profile);
  });

  it('names a phone by its model, in a form that is safe in a path', () => {
    const properties = new Map([
      ['ro.build.version.sdk', '35'],
      ['ro.product.model', '../Pixel 8 Pro'],
    ]);
    assert.equal(describeDevice('serial', properties).profile, 'phone-pixel-8-pro-api35');
  });
});

describe('install output', () => {
  it('is read from real devices', withSamples, () => {
    const failure = (name) => installFailure(sampleText(`adb-install/${name}.txt`))?.split(':')[0];
    assert.equal(failure('success'), undefined);
    assert.equal(failure('pm-install-bare-code'), 'INSTALL_FAILED_NO_MATCHING_ABIS');
    assert.equal(failure('update-incompatible'), 'INSTALL_FAILED_UPDATE_INCOMPATIBLE');
  });

  it('is a failure when it is empty', () => assert.equal(installFailure(''), 'no answer'));
});
