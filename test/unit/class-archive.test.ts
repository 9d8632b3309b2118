import assert from 'node:assert/strict';
import { readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeEach, describe, it } from 'node:test';
import { plainFrames } from '../../src/support/java-frames.js';
import { provideClassArchive } from '../../src/toolchain/class-archive.js';
import { folderWith } from '../support/folders.js';
import { withHostDevice } from '../support/systems.js';

/** Its archive is the list that it was given. */
const JAVA = '#!/bin/sh\ncp classes.list classes.jsa\ntest -f a.jar -a ! -f "$0.fails"\n';
const LISTED = 'java/lang/Object id: 0\nA id: 1 super: 0 source: /some%20where/a.jar\nB id: 2 su';

describe('the class archive', withHostDevice, () => {
  let home, dumps;
  const progress = { step: (_, work) => (dumps++, work()), warn: assert.fail };
  const provide = () => provideClassArchive({ home, version: 21 }, [join(home, 'a.jar')], progress);
  const archiveOf = ({ javaOptions }) => /^-XX:SharedArchiveFile=(.*)/.exec(javaOptions[0])?.[1];

  beforeEach(async () => {
    process.env.DROIDPROOF_CACHE = folderWith();
    home = folderWith({ 'bin/java': JAVA, 'a.jar': '' }, { mode: 0o755 });
    dumps = 0;
    const first = await provide();
    assert.deepEqual(first.javaOptions, ['-XX:DumpLoadedClassList=classes.list']);
    first.learnFrom(folderWith({ 'classes.list': LISTED }));
    first.learnFrom(folderWith());
    assert.equal(dumps, 0);
  });

  it("is made once from the whole lines of a process's list, though two runs start together", async () => {
    const [one, other] = (await Promise.all([provide(), provide()])).map(archiveOf);
    assert.equal(readFileSync(one, 'utf8'), 'java/lang/Object id: 0\nA id: 1 super: 0 source: a.jar\n');
    assert.deepEqual([other, dumps], [one, 1]);
  });

  it('is made again if it is damaged or gone', async () => {
    const archive = archiveOf(await provide());
    const whole = readFileSync(archive, 'utf8');
    for (const spoil of [() => writeFileSync(archive, whole.replace('A', 'B')), () => rmSync(archive)]) {
      spoil();
      assert.equal(readFileSync(archiveOf(await provide()), 'utf8'), whole);
    }
  });

  it('is not used with another JVM or jar', async () => {
    await provide();
    for (const file of ['bin/java', 'a.jar']) {
      utimesSync(join(home, file), 1, 1);
      const archive = await provide();
      assert.equal(archiveOf(archive), undefined);
      archive.learnFrom(folderWith({ 'classes.list': LISTED }));
      assert.ok(archiveOf(await provide()));
    }
  });

  it('is done without if the JVM fails to make it, and tried again only later', async () => {
    const archive = archiveOf(await provide());
    rmSync(archive);
    writeFileSync(join(home, 'bin/java.fails'), '');
    assert.equal(archiveOf(await provide()), undefined);
    rmSync(join(home, 'bin/java.fails'));
    assert.deepEqual([archiveOf(await provide()), dumps], [undefined, 2]);
    utimesSync(join(dirname(archive), 'failure.txt'), 1, 1);
    assert.equal(archiveOf(await provide()), archive);
  });

  it('is done without if it cannot be written', async () => {
    writeFileSync(join(process.env.DROIDPROOF_CACHE, 'tmp'), 'not a folder');
    assert.equal(archiveOf(await provide()), undefined);
  });
});

describe("a stack trace from the host device's framework", () => {
  it('has one frame for each call, under its own name', () => {
    const traced = [
      'android.os.A$B.$$robo$$android_os_A_B$lambda$run$0(A.java:3)',
      'android.os.A$B.lambda$run$0(A.java)',
      'android.os.A.$$robo$$android_os_A$__constructor__(A.java:7)',
      'android.os.A.<init>(A.java)',
      'android.os.A.<init>(A.java:9)',
      'app.Main.again(Main.java:1)',
      'app.Main.again(Main.java:1)',
    ];
    const plain = ['android.os.A$B.lambda$run$0(A.java:3)', 'android.os.A.<init>(A.java:7)', ...traced.slice(4)];
    assert.deepEqual(plainFrames(traced), plain);
  });
});
