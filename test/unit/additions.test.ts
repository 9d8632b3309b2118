import assert from 'node:assert/strict';
import { existsSync, truncateSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { JavaException } from '../../src/bridge/java-exception.js';
import { describeDevice } from '../../src/devices/device-info.js';
import { HOST_HARDWARE } from '../../src/devices/host/properties.js';
import { noteAddedCall } from '../../src/spec/additions.js';
import { setCurrentCheck } from '../../src/spec/check.js';
import { readAdditions } from '../../src/toolchain/additions/additions.js';
import { pruneUnused } from '../../src/toolchain/cache-use.js';
import { classesOfBuild, farmBuildOf } from '../../src/toolchain/fixture-apk.js';
import { folderWith } from '../support/folders.js';

function read(files, settings = {}) {
  const folder = folderWith(files);
  return readAdditions({ probes: folder, clips: folder, ...settings });
}

describe("a project's own files", () => {
  const text = '// é\npublic class Größe {}\n';

  it('add nothing where there are none', () => {
    assert.equal(readAdditions(), undefined);
    assert.equal(read({ '.gitkeep': '', 'Thumbs.db': '', 'A.java~': '' }, { classes: [] }), undefined);
  });

  it('make the same build however they were saved, and wherever', () => {
    const clean = read({ 'maß/Größe.java': text });
    assert.deepEqual([clean.probes[0].content, clean.clips], [text, []]);
    const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');
    const breaks = ['\r\n', '\r'].map((ending) => text.replaceAll('\n', ending));
    for (const content of [`\uFEFF${text}`, ...breaks, utf16, utf16.subarray(2), Buffer.from(utf16).swap16()]) {
      assert.equal(
        read({ ['maß/Größe.java'.normalize('NFD')]: content, 'maß/._Größe.java': '\0' }).digest,
        clean.digest,
      );
    }
  });

  it('make another build for any change but the order of names', () => {
    const [files, classes] = [{ 'A.java': 'a', 'a.wav': 'a' }, ['x.A', 'x.B']];
    const changed = [
      read(files, { classes }),
      read(files, { listeners: classes }),
      read({ ...files, 'A.java': 'b' }, { classes }),
      read({ ...files, 'a.wav': 'b' }, { classes }),
      read({ 'A.java': 'a', 'b.wav': 'a' }, { classes }),
    ];
    assert.equal(new Set(changed.map(({ digest }) => digest)).size, changed.length);
    assert.equal(read(files, { classes: ['x.B', ' x.A', 'x.B'] }).digest, changed[0].digest);
  });

  it('are refused with the cause and a remedy', () => {
    const ofSize = (name, mebibytes) => () => {
      const folder = folderWith({ [name]: '' });
      truncateSync(join(folder, name), mebibytes * 2 ** 20 + 1);
      readAdditions({ probes: folder, clips: folder });
    };
    for (const [reading, message] of [
      [() => readAdditions({ probes: 'absent' }), /java.probes is "absent". There is no such folder/],
      [() => read({ 'A.java': Buffer.from('\n// é', 'latin1') }), /A.java:2: .* Save the file as UTF-8/],
      [() => read({ 'A.kt': '' }), /not from Kotlin/],
      [() => read({ 'Blip.wav': '' }), /Blip.wav has the name of one of droidproof's own clips/],
      [ofSize('A.java', 1), /A.java is over the limit of 1 MiB/],
      [ofSize('a.mp4', 50), /java.clips .* a.mp4 is over the limit of 50 MiB/],
    ]) {
      assert.throws(reading, { name: 'InputError', message });
    }
  });
});

describe('a build with additions', () => {
  it('has a version of its own on farms', () => {
    const plain = farmBuildOf(join('fixture-1', 'fixture.apk')).versionName;
    assert.equal(farmBuildOf(join('fixture-1-with-ab', 'fixture.apk')).versionName, `${plain}-with-ab`);
  });

  it('runs on a host device that was started without it, if this droidproof built it here', () => {
    const builds = { 'fixture-1/fixture.apk': 'a', 'fixture-1-with-b/farm.apk': 'b', 'fixture-2/fixture.apk': 'c' };
    const cache = folderWith(builds);
    const classesOf = (apk) => classesOfBuild(Buffer.from(apk), { apk: join(cache, 'fixture-1/fixture.apk') });
    const [plain, added] = ['fixture-1', 'fixture-1-with-b'].map((name) => join(cache, name, 'classes'));
    assert.deepEqual([...'abcd'].map(classesOf), [plain, added, undefined, undefined]);
  });

  it('is pruned after two days without use, long before the plain one', async () => {
    const plain = `fixture-${'0'.repeat(12)}`;
    const idleDays = { [plain]: 3, [`${plain}-with-${'a'.repeat(12)}`]: 1.5, [`${plain}-with-${'b'.repeat(12)}`]: 3 };
    const names = Object.keys(idleDays);
    const cache = folderWith(
      Object.fromEntries(
        names.flatMap((name) => [
          [`${name}/fixture.apk`, ''],
          [`last-used/${name}`, ''],
        ]),
      ),
    );
    for (const name of names) {
      const time = Date.now() / 1000 - idleDays[name] * 86_400;
      utimesSync(join(cache, 'last-used', name), time, time);
    }
    await pruneUnused(cache);
    assert.deepEqual(
      names.map((name) => existsSync(join(cache, name))),
      [true, true, false],
    );
  });
});

describe('a call of something added', () => {
  const thrown = (name, message, cause) => ({ classes: [`java.lang.${name}`], message, stack: [], cause });
  const missing = thrown('UnsatisfiedLinkError', 'The host device does not implement android.a.B.c');

  function skipOn(hardware, description, kind) {
    const properties = new Map(Object.entries({ 'ro.build.version.sdk': '35', 'ro.hardware': hardware }));
    const info = { ...describeDevice('serial', properties), ...(kind && { kind }) };
    let reason;
    setCurrentCheck({ device: { info }, needs: new Set(), stop: (_, why) => (reason = why) });
    noteAddedCall(new JavaException(description));
    return reason;
  }

  it('is skipped for a native method that the host device lacks, also behind a Grid and inside another error', () => {
    const reason = 'Needs the native code of android.a.B.c: the host device does not have it.';
    assert.equal(skipOn(HOST_HARDWARE, missing), reason);
    assert.equal(skipOn(HOST_HARDWARE, thrown('RuntimeException', null, missing), 'remote'), reason);
    const unregistered = thrown('UnsatisfiedLinkError', "'long android.a.B.$$robo$$c$nativeBinding(int)'");
    assert.equal(skipOn(HOST_HARDWARE, unregistered), reason);
  });

  it('is never skipped on an emulator or a phone', () => {
    for (const hardware of ['ranchu', 'tensor']) {
      for (const kind of [undefined, 'remote']) assert.equal(skipOn(hardware, missing, kind), undefined);
    }
  });

  it('is not skipped on the host device for what would fail anywhere', () => {
    for (const other of [
      thrown('UnsatisfiedLinkError', "'void com.example.A.ownNative()'"),
      thrown('UnsatisfiedLinkError', 'no mine in java.library.path'),
      thrown('IllegalStateException', missing.message),
    ]) {
      assert.equal(skipOn(HOST_HARDWARE, other), undefined);
    }
  });
});
