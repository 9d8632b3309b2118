import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { before, describe, it } from 'node:test';
import { runProgram } from '../../src/support/child.js';
import { packageRoot } from '../../src/support/package-root.js';
import { plainProgress } from '../../src/support/progress.js';
import { provideFixture } from '../../src/toolchain/fixture-apk.js';
import { provideHostRuntime } from '../../src/toolchain/host-runtime.js';
import { findJdk, javac } from '../../src/toolchain/jdk.js';
import { parseSdk } from '../../src/toolchain/sdk-members.js';
import { folderWith } from '../support/folders.js';
import { withHostDevice } from '../support/systems.js';

describe("the list of the SDK's members", () => {
  const declarations = `
declare module android {
\texport module os {
\t\texport abstract class Box<T>  extends java.lang.Object implements java.lang.Comparable<android.os.Box<T>>, java.io.Closeable {
\t\t\tpublic static class: java.lang.Class<android.os.Box<any>>;
\t\t\tpublic static NAME: "a(b)";
\t\t\tpublic constructor(name: string | null, size: number);
\t\t\tpublic put(all: java.util.Map<string,androidNative.Array<T>>, bytes: androidNative.Array<number>, one: T): void;
\t\t}
\t\texport module Box {
\t\t\texport class Lid {
\t\t\t\tpublic static open(): boolean;
\t\t\t}
\t\t}
\t}
}`;

  it('has each class with its supertypes, fields and overloads', () => {
    assert.deepEqual(Object.fromEntries(parseSdk(declarations)), {
      'android.os.Box': {
        supertypes: ['java.lang.Object', 'java.lang.Comparable', 'java.io.Closeable'],
        members: ['NAME', '<init>(string,number)', 'put(java.util.Map,array,*)'],
      },
      'android.os.Box.Lid': { supertypes: [], members: ['open()'] },
    });
  });
});

describe('an app that is compiled against hidden members', withHostDevice, () => {
  let refusals;

  before(async () => {
    const jdk = findJdk();
    const [runtime, fixture] = [await provideHostRuntime(jdk, plainProgress), await provideFixture(jdk, plainProgress)];
    const [app, classPath] = [folderWith(), runtime.classPath.join(delimiter)];
    cpSync(fixture.classes, app, { recursive: true });
    await javac(jdk, ['-nowarn', '-cp', classPath, '-d', app, join(packageRoot, 'test/support/Refusals.java')]);
    const settings = [`classes=${app}`, 'targetSdk=36', `apiLevel=${runtime.apiLevel}`];
    const flags = ['-XX:TieredStopAtLevel=1', ...settings.map((setting) => `-Ddroidproof.${setting}`)];
    const output = await runProgram(runtime.java, [...flags, '-cp', `${classPath}${delimiter}${app}`, 'Refusals']);
    refusals = output.trim().split(/\r?\n/);
  });

  it('is refused those that are unlisted or past their target SDK, and no other', () => {
    assert.deepEqual(
      refusals.filter((line) => line.startsWith('Sample ')),
      [
        'android/os/SharedMemory.getFdDup',
        'Sample.getAutofillViewId',
        'Sample.mLeft',
        'android/graphics/Canvas.<init>',
      ].map((member) => `Sample ${member}`),
    );
  });

  it('is not the fixture, even in code that only a device runs', () => {
    assert.deepEqual(
      refusals.filter((line) => !line.startsWith('Sample ')),
      [],
    );
  });
});
