import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { gatherHostParts } from '../../src/devices/host/host-device.js';
import { System } from '../../src/devices/host/system.js';
import { packageRoot } from '../../src/support/package-root.js';
import { plainProgress } from '../../src/support/progress.js';
import { poll } from '../../src/support/wait.js';
import { findJdk, javac } from '../../src/toolchain/jdk.js';
import { folderWith } from '../support/folders.js';

describe("the host device's runtime, to an app", () => {
  let system;
  const said = (name) =>
    system.log.entries
      .filter(({ tag, text }) => tag === 'HostProbe' && text.startsWith(`${name}: `))
      .map(({ text }) => text.slice(name.length + 2));

  before(async () => {
    const parts = await gatherHostParts([], plainProgress);
    const classes = folderWith();
    cpSync(parts.fixture.classes, classes, { recursive: true });
    const source = join(packageRoot, 'test/support/HostProbe.java');
    await javac(findJdk(), ['-nowarn', '-cp', parts.runtime.classPath.join(delimiter), '-d', classes, source]);
    system = new System(folderWith(), parts);
    system.settings.set('global/hidden_api_policy', '1');
    await system.switchboard.start();
    const installed = await system.packages.install(readFileSync(parts.fixture.apk));
    await system.apps.startActivity(Object.assign(installed, { classes }), 'HostProbe');
  });

  after(async () => {
    await system.apps.stopAll();
    system.switchboard.stop();
  });

  it('throws for a native method that it lacks, whoever shadows the class', () => {
    const lacks = 'java.lang.UnsatisfiedLinkError: The host device does not implement';
    assert.deepEqual(['unshadowed', 'our shadow', 'their shadow', 'constructor'].flatMap(said), [
      `${lacks} android.opengl.GLES20.glGetError`,
      `${lacks} libcore.io.Linux.getpgid`,
      `${lacks} android.media.audiofx.Visualizer.getMaxCaptureRate`,
      `${lacks} android.media.ImageWriter.nativeInit`,
    ]);
  });

  it("leaves none of the framework's native methods to answer by default, but those listed as idle", () => {
    assert.ok(Number(said('natives')[0]) > 4000, said('natives')[0]);
    const list = readFileSync(join(packageRoot, 'host-device/src/dev/droidproof/host/boot/IdleNatives.java'), 'utf8');
    const silent = said('silent').filter((method) => !/\.(native_init|_?nativeClassInit)$/.test(method));
    assert.deepEqual(
      silent.filter((method) => !list.includes(`"${method.replace(/\.\w+$/, '')}"`)),
      [],
    );
    const besideTheCompositor = silent.filter((method) => !/SurfaceControl|BLASTBufferQueue/.test(method));
    assert.ok(besideTheCompositor.includes('android.os.Trace.nativeIsTagEnabled'));
    assert.ok(besideTheCompositor.length < 50, besideTheCompositor.join('\n'));
  });

  it('duplicates a descriptor', () => assert.deepEqual(said('dup'), ['true']));

  it('has no local interface for a service in another process', () =>
    assert.deepEqual(said('local interface'), ['null']));

  it('destroys an activity that finishes while it is being started', async () => {
    await poll(() => said('FinishesAtOnce').includes('destroyed'), Boolean, 30_000);
    assert.deepEqual(said('FinishesInOnCreate'), ['destroyed']);
    assert.deepEqual(said('FinishesAtOnce'), ['started', 'destroyed']);
  });
});
