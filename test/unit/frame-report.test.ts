import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { gzipSync } from 'node:zlib';
import { parseFrameReport } from '../../src/measure/frames/frame-report.js';
import { parseLogLine } from '../../src/measure/logcat.js';
import { forEachLine } from '../../src/support/text-lines.js';
import { folderWith } from '../support/folders.js';
import { COLUMNS, dump, frameAt, NEVER, table } from '../support/gfxinfo.js';
import { droidproof } from '../support/processes.js';
import { fc } from '../support/property.js';
import { sampleText, withSamples } from '../support/samples.js';

const TIME = '03-04 10:20:30.456';
const SKIPPED = 'Skipped 363 frames!  The application may be doing too much work on its main thread.';
const each = (heading) => (pid, tag, lines) => lines.map((text) => heading(pid, tag) + text).join('\n');
const LAYOUTS = {
  threadtime: each((pid, tag) => `${TIME}  ${pid}  ${pid} E ${tag.padEnd(8)}: `),
  'threadtime with a year, zone and user': each((pid, tag) => `2026-${TIME} +0100 u0_a12 ${pid} 9 E ${tag}: `),
  epoch: each((pid, tag) => `  1766000000.123456 ${pid} 9 E ${tag}: `),
  colour: each((pid, tag) => `\x1b[38;5;196m${TIME} ${pid} 9 E ${tag}: `),
  time: each((pid, tag) => `${TIME} E/${tag.padEnd(8)}(  ${pid}): `),
  brief: each((pid, tag) => `E/${tag}(${pid}): `),
  tag: each((_, tag) => `E/${tag}: `),
  long: (pid, tag, lines) => `[ ${TIME}  ${pid}:  ${pid} E/${tag.padEnd(8)} ]\n${lines.join('\n')}\n`,
  'old Android Studio': each((pid, tag) => `2020-${TIME} ${pid}-${pid}/com.example E/${tag}: `),
  'Android Studio': (pid, tag, lines) =>
    `2024-${TIME}  ${pid}-${pid}  ${tag.padEnd(23)} com.example     E  ${lines.join(`\n${' '.repeat(80)}`)}`,
  'Android Studio, with repeated tags hidden': (pid, tag, lines) =>
    [`${TIME} ${pid}-${pid} ${tag} com.example E  first`]
      .concat(lines.map((text) => `${TIME} ${pid}-${pid} ${' '.repeat(23)} com.example E  ${text}`))
      .join('\n'),
  ...Object.fromEntries(
    [
      ['Android Studio export', 2],
      ['Android Studio export, on one line', 0],
    ].map(([name, indent]) => [
      name,
      (pid, tag, lines) =>
        JSON.stringify({ header: { logLevel: 'ERROR', pid, tag }, message: lines.join('\n') }, null, indent).replaceAll(
          '=',
          '\\u003d',
        ),
    ]),
  ),
};

describe('a log', () => {
  const timing = Object.entries({ Flags: 0, ...frameAt(0, { extraMs: 800, slowBefore: 'HandleInputStart' }) });
  const messages = [
    [50, 'Choreographer', [SKIPPED]],
    [50, 'Other', [SKIPPED]],
    [50, 'HWUI', [`Davey! duration=809ms; ${timing.map((field) => field.join('=')).join(', ')}`]],
    [50, 'AndroidRuntime', ['FATAL EXCEPTION: main', 'Process: com.example, PID: 50', 'java.lang.Error: x', '\tat a']],
    [60, 'libc', ['Fatal signal 11 (SIGSEGV), code 1, fault addr 0x0 in tid 61 (worker), pid 60 (m.example.other)']],
    [70, 'DEBUG', ['pid: 60, tid: 61, name: worker  >>> com.example.other <<<', 'signal 11 (SIGSEGV), code 1']],
    [71, 'DEBUG', ['pid: 62, tid: 62, name: tool  >>> tool <<<', 'uid: 0', 'signal 6 (SIGABRT), code -1']],
    [10, 'ActivityManager', ['ANR in com.slow (com.slow/.Main)', 'PID: 80', 'Reason: Input dispatching timed out']],
  ];

  for (const [name, format] of Object.entries(LAYOUTS)) {
    it(`in the ${name} layout gives its events, with or without a prefix`, () => {
      // With its tag hidden, a line cannot be told from Choreographer's own.
      const logged = messages.filter(([, tag]) => tag !== 'Other' || !name.endsWith('hidden'));
      const text = logged.map((message) => format(...message)).join('\n');
      const prefixes = /^(long|Android Studio( export.*)?)$/.test(name)
        ? ['']
        : ['', '2026-01-01T00:00:00.1234567Z [Logcat] '];
      for (const prefix of prefixes) {
        const { skippedFrames, daveys, crashes, anrs, notUnderstood } = parseFrameReport(text.replace(/^/gm, prefix));
        assert.deepEqual(
          notUnderstood.lines.map(({ looksLike }) => looksLike),
          name.endsWith('hidden') ? [] : ['slow frame'],
        );
        assert.deepEqual(skippedFrames, [363]);
        assert.deepEqual(daveys.map(({ durationMs, stage }) => [durationMs, stage]).flat(), [809, 'main thread busy']);
        assert.deepEqual(crashes, [
          { kind: 'java', pid: 50, process: 'com.example', cause: 'java.lang.Error: x' },
          { kind: 'native', pid: 60, process: 'com.example.other', cause: 'SIGSEGV' },
          { kind: 'native', pid: 62, process: 'tool', cause: 'SIGABRT' },
        ]);
        assert.deepEqual(anrs, [{ pid: 80, process: 'com.slow', cause: 'Input dispatching timed out' }]);
      }
    });
  }

  it('shows skipped frames with no heading at all', () => {
    assert.deepEqual(parseFrameReport(`${SKIPPED}\n"message": "${SKIPPED}"`).skippedFrames, [363, 363]);
  });

  it('may change its layout half way', () => {
    const parts = [LAYOUTS.long, LAYOUTS.brief].map((format) => format(1, 'Choreographer', [SKIPPED]));
    const text = [parts[0].replace(/^/gm, '[job] '), LAYOUTS.long(1, 'Other', ['text']), parts[1]].join('\n');
    assert.deepEqual(parseFrameReport(text).skippedFrames, [363, 363]);
  });

  it('counts every crash, and lists the first thousand', () => {
    const { crashes, logCounts } = parseFrameReport('F/libc(1): Fatal signal 6 (SIGABRT)\n'.repeat(1001));
    assert.deepEqual([crashes.length, logCounts.crashes], [1000, 1001]);
  });

  it('of a real device is read in each layout', withSamples, () => {
    const report = (name) => parseFrameReport(sampleText(`logcat/${name}.txt`));
    assert.deepEqual(report('threadtime-api36-emulator-davey-skipped').skippedFrames, [36, 54]);
    assert.equal(report('time-davey-openglrenderer-skipped').daveys[0].stage, 'layout');
    assert.equal(report('time-anr-with-pressure').anrs[0].pid, 2071);
    assert.equal(report('threadtime-api34-tombstone').crashes.length, 1);
    for (const name of ['brief-mediaplayer-38', 'studio-new-mediaplayer-38', 'studio-old-mediaplayer-errors']) {
      const lines = sampleText(`logcat/${name}.txt`).trim().split('\n').map(parseLogLine);
      assert.deepEqual([lines[0].tag, lines.includes(undefined)], ['MediaPlayerNative', false]);
    }
  });
});

describe('SurfaceFlinger latency', () => {
  const latency = (vsyncs) => `10000000\n0\t0\t0\n${vsyncs.map((at) => `1\t${1e12 + at * 1e7}\t1\n`).join('')}`;

  it('counts each shown frame once over overlapping dumps, and leaves out pending ones', () => {
    const report = parseFrameReport(`${latency([0, 1, 2])}${latency([1, 2, 3, 6])}1\t${NEVER}\t1\n`).latency;
    assert.deepEqual([report.frames, report.pending, report.worstIntervalMs, report.longIntervals], [5, 1, 30, 1]);
  });

  it('takes no interval across a gap', () => {
    const ring = (from) => latency(Array.from({ length: 127 }, (_, at) => from + at));
    const { gaps, fps } = parseFrameReport(ring(0) + ring(500)).latency;
    assert.deepEqual([gaps, fps], [1, 100]);
  });

  it('judges each dump by its own refresh period', () => {
    const slower = latency([10, 12, 14, 16]).replace('10000000', '20000000');
    const { refreshPeriodsMs, longIntervals } = parseFrameReport(slower + latency([16, 17, 18, 19, 20, 22])).latency;
    assert.deepEqual([refreshPeriodsMs, longIntervals], [[20, 10], 1]);
  });

  it('gives no rate for an empty layer', () => assert.match(parseFrameReport(latency([])).notMeasured, /--list/));

  it('of real devices is read', withSamples, () => {
    const report = (name) => parseFrameReport(sampleText(`surfaceflinger/${name}.txt`));
    const names = ['full', 'pending-int64max', 'all-zero-rows', 'period-only'];
    assert.deepEqual(
      names.map((name) => report(`latency-${name}`).latency.frames),
      [127, 126, 0, 0],
    );
    assert.equal(report('timestats-trimmed-by-publisher').layers[0].totalFrames, 11854);
  });
});

describe('streamed text', () => {
  it('gives the same lines in any encoding, with any ending, cut into any pieces', async () => {
    const utf16 = (text) => Buffer.from(text, 'utf16le');
    const encoders = fc.constantFrom(Buffer.from, utf16, (text) => utf16(text).swap16());
    const forms = [encoders, fc.constantFrom('', '\ufeff'), fc.constantFrom('\n', '\r\n', '\r\r\n')];
    const lines = fc.array(fc.stringMatching(/^[a-z][a-zé内 ]{1,9}$/), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(lines, ...forms, fc.integer({ min: 1, max: 9 }), async (written, encode, mark, ending, size) => {
        const bytes = encode(mark + written.join(ending));
        const [pieces, read] = [[], []];
        for (let at = 0; at < bytes.length; at += size) pieces.push(bytes.subarray(at, at + size));
        await forEachLine(pieces, (line) => read.push(line));
        assert.deepEqual(read, written);
      }),
    );
  });
});

describe('droidproof frames', () => {
  const text = dump([frameAt(0)], { name: 'a\x07\x9bb' });
  const folder = folderWith({
    dump: Buffer.from(`\ufeff${text}`, 'utf16le'),
    empty: '',
    pointer: readFileSync('test/inputs/diff/c-lfs.png'),
    old: table(
      [0, 1, 2].map((at) => frameAt(at)),
      COLUMNS[16],
    ),
    packed: gzipSync(text),
  });
  const frames = (name, ...flags) => droidproof(['frames', join(folder, name), ...flags]);

  it('prints the figures, and no control characters', async () => {
    const [json, plain] = [await frames('dump', '--json'), await frames('dump')];
    assert.deepEqual([json.code, JSON.parse(json.stdout).processes[0].windows[0].worstMs], [0, 9]);
    assert.match(plain.stdout, /worst 9 ms/);
    assert.doesNotMatch(json.stdout + plain.stdout, /[^\P{Cc}\n]/u);
  });

  it('takes the refresh rate that old rows leave open', async () => {
    const [open, given, bad] = await Promise.all(
      [[], ['--refresh-rate', '120'], ['--refresh-rate', '0']].map((flags) => frames('old', ...flags)),
    );
    assert.match(open.stdout, /Late: not judged.* 0 at 60 Hz, 3 at 120 Hz.*--refresh-rate/s);
    assert.match(given.stdout, /8.3 ms, as given\s+Late: 3 of 3/);
    assert.deepEqual([open.code, given.code, bad.code], [0, 0, 2]);
  });

  it('names a Git LFS pointer', async () => assert.match((await frames('pointer')).stderr, /git lfs pull/));

  it('gives exit 3 for no frame data, and 2 for what it cannot read', async () => {
    const [empty, packed, absent] = [await frames('empty', '--json'), await frames('packed'), await frames('absent')];
    assert.deepEqual([empty.code, packed.code, absent.code, JSON.parse(empty.stdout).processes], [3, 2, 2, []]);
    assert.match(empty.stderr + packed.stderr, /no frame data.*Unpack it/s);
  });
});
