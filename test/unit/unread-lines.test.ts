import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { FrameReportParser, parseFrameReport } from '../../src/measure/frames/frame-report.js';
import { describeFrameReport } from '../../src/measure/frames/frame-wording.js';
import { forEachLine } from '../../src/support/text-lines.js';
import { fc } from '../support/property.js';
import { sampleText, withSamples } from '../support/samples.js';

const input = (name) => readFileSync(`test/inputs/frames/${name}`, 'utf8');
const unread = (...lines) => parseFrameReport(lines.join('\n')).notUnderstood.lines.map(({ looksLike }) => looksLike);
const CRASH = ['FATAL EXCEPTION: main', 'Process: com.example, PID: 50', 'java.lang.Error: x'];
const ANR = ['ANR in com.slow', 'PID: 80', 'Reason: Input dispatching timed out'];
const under = (tag, lines) => lines.map((text) => `E/${tag}(50): ${text}`);

async function streamed(text) {
  const parser = new FrameReportParser();
  await forEachLine([Buffer.from(text)], (line) => parser.push(line));
  return parser.end();
}

describe("Android Studio's logs", () => {
  const cause = 'java.lang.IllegalStateException: player released';
  const crash = { kind: 'java', pid: 4321, process: 'com.example.app', cause };

  it('are read from its export, also on one line or with a very long stack', async () => {
    const text = input('studio.logcat');
    for (const form of [text, JSON.stringify(JSON.parse(text)), text.replace('\\n\\tat ', '\\n\\tat a'.repeat(5000))]) {
      const { skippedFrames, daveys, crashes, anrs, notUnderstood } = await streamed(form);
      assert.deepEqual([skippedFrames, daveys.map(({ durationMs }) => durationMs), crashes], [[45], [812], [crash]]);
      assert.deepEqual(anrs, [{ pid: 4400, process: 'com.example.app', cause: 'Input dispatching timed out' }]);
      assert.equal(notUnderstood.count, 0);
    }
  });

  it('are read where a repeated tag is blank', () => {
    const { skippedFrames, crashes } = parseFrameReport(input('studio-blank-tag.txt'));
    assert.deepEqual([skippedFrames, crashes], [[45, 77], [crash]]);
  });
});

describe('a line that looks like trouble', () => {
  it("is counted and shown if it is a vendor's own", () => {
    const report = parseFrameReport(input('oem.txt'));
    assert.match(
      describeFrameReport(report).join('\n'),
      /understood: 3\n.*slow frame \(3 such lines\).*Skipped: true 2/,
    );
    assert.match(report.notMeasured, /not understood/);
  });

  it('gives an event or is counted, whatever its tag and heading', () => {
    const signs = ['Skipped 45 frames!', 'Skipped 1,200 frames', 'Davey! duration=812ms;', 'Davey! duration\\u003d9ms'];
    const texts = fc.constantFrom(...signs, CRASH[0], ANR[0], 'Fatal signal 6 (SIGABRT)', 'Fatal signal 6');
    const tags = fc.constantFrom('Choreographer', 'HWUI', 'AndroidRuntime', 'libc', 'ActivityManager', 'Vendor');
    const layouts = fc.constantFrom('E/TAG(1): TEXT', 'TEXT', '<TAG>TEXT</TAG>', '{"tag":"TAG","message":"TEXT"}');
    const lines = fc.array(fc.tuple(layouts, tags, texts), { maxLength: 8 });
    const property = fc.property(lines, (parts) => {
      const log = parts.map(([layout, tag, text], at) =>
        layout.replaceAll('TAG', tag).replace('TEXT', text.replace('slow', `app${at}`)),
      );
      const { skippedFrames, logCounts, notUnderstood } = parseFrameReport(log.join('\n'));
      const counts = [skippedFrames.length, ...Object.values(logCounts), notUnderstood.count];
      assert.equal(
        counts.reduce((a, b) => a + b),
        log.length,
      );
    });
    fc.assert(property);
  });

  it('is not shown if it echoes an incident that was understood, and is shown otherwise', () => {
    const crashEchoes = ['I/am_crash(9): [50,0,com.example,1,java.lang.Error,x]', '// CRASH: com.example (pid 50)'];
    const anrEchoes = ['I/am_anr(9): [0,80,com.slow,1,why]', 'I/WindowManager(9): ANR in Window{1 u0 com.slow/.Main}'];
    const echoes = [...anrEchoes, ...crashEchoes];
    const incidents = [...under('AndroidRuntime', CRASH), ...under('ActivityManager', ANR)];
    assert.deepEqual(unread(...echoes, ...incidents), []);
    assert.deepEqual(unread(...echoes), ['crash', 'crash', 'ANR', 'ANR']);
    assert.deepEqual(unread(...incidents, 'F/DEBUG(7): signal 6 (SIGABRT), code -1'), ['crash']);
    const others = echoes.map((line) => line.replace(/[58]0/, '99').replace('com.slow', 'com.slow.other'));
    assert.deepEqual(unread(...others, ...incidents), ['crash', 'crash', 'ANR', 'ANR']);
  });

  it('is shown before a flood of lesser ones', () => {
    const flood = Array.from({ length: 3000 }, (_, at) => `I/Quality(1): Skipped: false ${at} cost 1.5`);
    const { count, lines } = parseFrameReport(
      [...flood, 'E/Mono(1): FATAL UNHANDLED EXCEPTION'].join('\n'),
    ).notUnderstood;
    assert.deepEqual([count, lines.map((line) => line.count)], [3001, [1, 3000]]);
  });

  it('is shown after more forms of a lesser kind than are kept', () => {
    const flood = Array.from({ length: 1100 }, (_, at) => `Skipped 3 frames ${String.fromCharCode(0x4e00 + at)}`);
    assert.equal(unread(...under('Vendor', [...flood, 'FATAL UNHANDLED EXCEPTION']))[0], 'crash');
  });

  it('may be in the lost end of a very long line, which is named', async () => {
    const { lines } = (await streamed(`${'x '.repeat(9000)}${CRASH[0]}\n`)).notUnderstood;
    assert.deepEqual(
      lines.map(({ looksLike }) => looksLike),
      ['cut line'],
    );
  });

  it('is not made of ordinary words', () => {
    const texts = ['--------- beginning of crash', 'Non-fatal Exception: a', 'Skipped 3 tests', 'dropped 0 frames'];
    const more = [
      'Process 7 exited due to signal 9 (Killed)',
      'Initializing Crashlytics',
      'Wrote /data/anr/x',
      '>>> a',
    ];
    assert.deepEqual(unread(...under('Tag', [...texts, ...more])), []);
  });

  it('is not found in the output of real devices', withSamples, () => {
    for (const folder of ['logcat', 'gfxinfo', 'surfaceflinger', 'meminfo', 'getprop']) {
      for (const name of readdirSync(join(process.env.DROIDPROOF_DEVICE_OUTPUT, folder))) {
        assert.deepEqual(unread(sampleText(`${folder}/${name}`)), [], name);
      }
    }
  });
});

describe('a crash whose lines have no heading', () => {
  const causes = (...lines) => parseFrameReport(lines.join('\n')).crashes.map(({ cause }) => cause);

  it('has the exception that was thrown for its cause, whatever its name, and never an inner one', () => {
    const inner = ['at a.b(c)', 'Caused by: java.io.IOException: inner'];
    for (const cause of ['a.b.c: obfuscated', 'com.example.Failure', 'DeadSystemException: The system died']) {
      assert.deepEqual(causes(CRASH[0], CRASH[1], cause, ...inner), [cause]);
    }
    assert.deepEqual(causes(CRASH[0], ...inner), [null]);
  });

  it('takes only an exception for its cause, and not that of the next crash', () => {
    assert.deepEqual(causes(CRASH[0], '},', ...CRASH), [null, 'java.lang.Error: x']);
    assert.deepEqual(causes(...under('AndroidRuntime', [CRASH[0], ...CRASH])), [null, 'java.lang.Error: x']);
  });
});
