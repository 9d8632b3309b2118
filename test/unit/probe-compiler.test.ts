import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { before, describe, it } from 'node:test';
import { runProgram } from '../../src/support/child.js';
import { packageRoot } from '../../src/support/package-root.js';
import { plainProgress as progress } from '../../src/support/progress.js';
import { readAdditions } from '../../src/toolchain/additions/additions.js';
import { compileProbes, provideProbeCompiler } from '../../src/toolchain/additions/compile-probes.js';
import { provideFixture } from '../../src/toolchain/fixture-apk.js';
import { fetchHostJars, frameworkAsPlatform } from '../../src/toolchain/host-runtime.js';
import { findJdk, jdkTool } from '../../src/toolchain/jdk.js';
import { executableName } from '../../src/toolchain/programs.js';
import { folderWith } from '../support/folders.js';

const jdk = findJdk();
const fixture = await provideFixture(jdk, progress);

const MICROPHONE = 'can reach the microphone';
/** Each with the words that say why. */
const DOORS = {
  'java.lang.Runtime': 'can start or end a process',
  'java.lang.ProcessBuilder$Redirect': 'can start or end a process',
  'android.os.Process': 'can start or end a process',
  'android.app.UiAutomation': 'can start or end a process',
  'dalvik.system.DexClassLoader': 'can load code',
  'android.filterfw.core.FilterFactory': 'can load code',
  'android.media.effect.FilterGraphEffect': 'can load code',
  'android.content.res.loader.ResourcesProvider': 'can reach a class or a member by its name',
  'java.net.URLClassLoader': 'is a kind of java.lang.ClassLoader',
  'java.util.ListResourceBundle': 'is a kind of java.util.ResourceBundle',
  'android.app.DialogFragment': 'is a kind of android.app.Fragment',
  'android.animation.ObjectAnimator': 'can reach a class or a member by its name',
  'java.lang.reflect.InvocationHandler': 'can reach a class or a member by its name',
  'java.io.ObjectInputStream': 'can reach a class or a member by its name',
  'java.io.FileOutputStream': 'can open any file',
  'android.media.AudioRecord': MICROPHONE,
  'android.media.AudioRecord$Builder': MICROPHONE,
  'android.media.MediaRecorder': MICROPHONE,
  'android.media.audiofx.Visualizer': MICROPHONE,
  'android.media.audiofx.Visualizer$OnDataCaptureListener': MICROPHONE,
  'android.media.projection.MediaProjection': MICROPHONE,
  'android.speech.SpeechRecognizer': MICROPHONE,
  'java.beans.Expression': 'is outside the packages',
  'dev.droidproof.fixture.bridge.Doors': 'is outside the packages',
};
const DESERIALISERS = [
  'android.telephony.mbms.DownloadRequest$Builder#fromSerializedRequest',
  'android.view.inputmethod.HandwritingGesture#fromByteArray',
];

async function compile(files, settings = {}) {
  process.chdir(folderWith(files));
  const classes = folderWith();
  cpSync(fixture.classes, classes, { recursive: true });
  const compiler = await provideProbeCompiler(jdk, fixture.classes, progress);
  const additions = readAdditions({ probes: 'my probes', ...settings });
  const list = await compileProbes(compiler, additions, await frameworkAsPlatform(jdk, progress), classes);
  return { list: String(list).split('\n'), classes };
}

const problemsOf = (...args) =>
  compile(...args).then(
    () => assert.fail('It compiled.'),
    (error) => (assert.equal(error.name, 'InputError', error.message), error.message),
  );

describe("a user's probes", () => {
  it('have their errors shown with file, line and text, and a remedy where Java is too new', async () => {
    const source = ['class Größe {', '  int size = "é";', '  Object list = java.util.List.of();', '}'];
    const problems = await problemsOf({ 'my probes/maß/Größe.java': source.join('\r\n') });
    assert.match(problems, /^my probes\/maß\/Größe.java:2: incompatible types.*\n {2}> int size = "é";$/m);
    assert.match(problems, /Größe.java:3: cannot find symbol[^]*later Java/);
  });

  it('may use what API 24 has and what they mark, and call Object as older ART needs', async () => {
    const source = `package com.example;
      import dev.droidproof.fixture.*;
      public class A extends android.view.TextureView {
        public enum Kind { ONE }
        public interface Listener { void on(int[] values); }
        A() { super(Fixture.context()); invalidate(); }
        String name(Listener listener, int[] values) {
          try (java.io.InputStream in = new java.io.ByteArrayInputStream(new byte[values.clone().length])) {
            return listener.toString() + android.os.Build.VERSION_CODES.S + Kind.values()[0] + int.class + A.this;
          } catch (java.io.IOException | RuntimeException e) { return e.getMessage(); }
        }
        @NeedsApi(27) public static class Later { public android.os.SharedMemory memory; }
        @NeedsApi(27) int size(android.os.SharedMemory memory) { return memory.getSize(); }
        @NeedsApi(26) void later() { post(new Runnable() { public void run() { setTooltipText(""); } }); }
      }`;
    const { list, classes } = await compile({ 'my probes/A.java': source }, { classes: ['android.app.Activity'] });
    assert.deepEqual(
      list.filter((line) => !line.startsWith('compiled')),
      [
        ...['class android.app.Activity', 'class com.example.A A', 'class com.example.A$Kind A.Kind'],
        'class com.example.A$Later A.Later',
        ...['class com.example.A$Listener A.Listener', 'listener com.example.A$Listener A.Listener'],
      ],
    );
    const javap = join(jdk.home, 'bin', executableName('javap'));
    const listing = await runProgram(javap, ['-p', '-c', join(classes, 'com/example/A.class')]);
    assert.match(listing, /invokevirtual .* java\/lang\/Object.toString/);
    assert.doesNotMatch(listing, /invokeinterface|VERSION_CODES/);
  });

  describe('and names, where javac has nothing against them', () => {
    let problems;

    before(async () => {
      const source = [
        'public class A extends android.view.View {',
        '  A() { super(null); }',
        '  Runnable one = () -> {};',
        '  java.util.concurrent.Callable<String> two = this::toString;',
        '  void three() { setTooltipText(""); }',
        '  Object four = java.time.Instant.now();',
        '  int five = android.os.Process.myPpid();',
        '  @dev.droidproof.fixture.NeedsApi(27) public void six(android.os.SharedMemory[] all) {}',
        '  public java.time.Duration seven;',
        '}',
      ];
      const files = {
        'my probes/A.java': source.join('\n'),
        'my probes/b/A.java': 'package b; public class A {}',
        'my probes/Pixels.java': 'public class Pixels {}',
        'my probes/C.java': 'package dev.droidproof.fixture.bridge; class C {}',
      };
      const classes = ['android.util.LruCash', 'LruCache', 'java.net.URLClassLoader', 'android.app.DialogFragment'];
      const listeners = ['android.os.Parcelable.Creator', 'android.media.AudioDeviceCallback'];
      problems = await problemsOf(files, {
        classes: [...classes, 'dalvik.system.DexClassLoader', 'android.system.Os'],
        listeners,
      });
    });

    for (const [what, message] of Object.entries({
      'a lambda': /A.java:3: A lambda .* new Runnable\(\) \{/,
      'a method reference': /A.java:4: A method reference .* new Callable<String>\(\) \{/,
      'a later method that is inherited': /A.java:5: android.view.View.setTooltipText.* API 24.*@NeedsApi/,
      "a later class of Java's": /A.java:6: java.time.Instant.now\(\) is not in the SDK/,
      'a hidden method': /A.java:7: android.os.Process.myPpid\(\) is not in the SDK/,
      'a later class in a public method of an unmarked class': /A.java:8: android.os.SharedMemory .* the whole class/,
      'the same in a field': /A.java:9: java.time.Duration .* the whole class/,
      'two probes of one name': /b\/A.java:1: .* my probes\/A.java has a A too/,
      'the name of one of ours': /Pixels.java:1: .* droidproof has a Pixels too/,
      "the bridge's package": /C.java:1: The package dev.droidproof.fixture.bridge is taken/,
      'a misspelt class': /java.classes has 'android.util.LruCash'. The platform has no public class/,
      'a simple name': /java.classes has 'LruCache'. Give a class's full name/,
      'a class loader': /DexClassLoader can load code[^]*URLClassLoader is a kind of java.lang.ClassLoader/,
      'the rest of a door that we list in part': /java.classes has 'android.system.Os'. .* can start or end a process/,
      "a door's subclass": /DialogFragment is a kind of android.app.Fragment/,
      'a door as a listener': /java.listeners has 'android.os.Parcelable.Creator'. .* by its name/,
      'a class as a listener': /java.listeners has 'android.media.AudioDeviceCallback'. .* Extend it in a probe/,
    })) {
      it(`are refused for ${what}`, () => assert.match(problems, message));
    }
  });
});

it('the fixture keeps the doors shut, even if its list names them', async () => {
  const classPath = [fixture.classes, ...(await fetchHostJars(jdk, progress))].join(delimiter);
  const program = join(packageRoot, 'test/support/ForgedAdditions.java');
  const names = [...Object.keys(DOORS), 'java.util.List', ...DESERIALISERS];
  const output = await runProgram(jdkTool(jdk, 'java'), [
    '-XX:TieredStopAtLevel=1',
    '-cp',
    classPath,
    program,
    ...names,
  ]);
  const lines = output.trim().split(/\r?\n/);
  for (const line of lines.splice(-DESERIALISERS.length)) assert.match(line, /may not call it. No config can add it/);
  assert.deepEqual(lines.splice(-2), ['java.util.List is open', 'java.util.List is open']);
  assert.equal(lines.length, 2 * Object.keys(DOORS).length);
  for (const [index, line] of lines.entries()) {
    const name = names[index >> 1];
    assert.ok(line.includes(`No config can add it: ${name} ${DOORS[name]}`), line);
  }
});
