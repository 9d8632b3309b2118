import assert from 'node:assert/strict';
import { delimiter, join } from 'node:path';
import { before, describe, it } from 'node:test';
import { runProgram } from '../../src/support/child.js';
import { packageRoot } from '../../src/support/package-root.js';
import { plainProgress } from '../../src/support/progress.js';
import { HOST_LEVELS } from '../../src/toolchain/host-levels.js';
import { fetchHostJars, provideHostRuntime } from '../../src/toolchain/host-runtime.js';
import { findJdk, javac } from '../../src/toolchain/jdk.js';
import { jarNamed } from '../../src/toolchain/maven.js';
import { folderWith } from '../support/folders.js';
import { withHostDevice } from '../support/systems.js';

describe("the framework's members that the host device names", withHostDevice, () => {
  let runtime, missingIn;

  before(async () => {
    const jdk = findJdk();
    runtime = await provideHostRuntime(jdk, plainProgress);
    const jars = new Map();
    for (const level of HOST_LEVELS)
      jars.set(level, jarNamed(await fetchHostJars(jdk, plainProgress, level), 'android-all'));
    const tool = folderWith();
    const classPath = [...runtime.classPath, tool].join(delimiter);
    await javac(jdk, ['-nowarn', '-cp', classPath, '-d', tool, join(packageRoot, 'test/support/Linkage.java')]);
    missingIn = async (levels) => {
      const args = ['-XX:TieredStopAtLevel=1', '-cp', classPath, 'Linkage', runtime.classes];
      return runProgram(runtime.java, [...args, ...levels.flatMap(([level, jar]) => [String(level), jars.get(jar)])]);
    };
  });

  it('are in the jar of every level that they are meant for', async () => {
    assert.equal(await missingIn(HOST_LEVELS.map((level) => [level, level])), '');
  });

  it("are missed in another level's jar, whether they are called, shadowed or reflected on", async () => {
    const missing = await missingIn([[37, 26]]);
    assert.match(missing, /^37 Screen android\/view\/ViewTreeObserver\.registerFrameCommitCallback\(/m);
    assert.match(missing, /^37 HostMediaPlayer android\/media\/MediaPlayer\._prepare\(Landroid\/os\/Parcel;\)/m);
    assert.match(missing, /^37 FrameReports android\/graphics\/HardwareRendererObserver\.mHandler:/m);
  });
});
