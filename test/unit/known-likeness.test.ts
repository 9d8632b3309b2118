import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { expect } from 'expect-webdriverio';
import { excuseFor } from '../../src/measure/timing/timing-excuse.js';
import { differenceFrom, likenessOf } from '../../src/regression/known/likeness.js';
import { fits, literally } from '../../src/regression/known/wildcards.js';
import { fc } from '../support/property.js';

function thrownBy(assertion) {
  try {
    assertion();
  } catch (error) {
    return error.message;
  }
  assert.fail('It did not throw.');
}
const toBe = (received, expected) => thrownBy(() => expect(received).toBe(expected));
const toEqual = (received, expected) => thrownBy(() => expect(received).toEqual(expected));
const below = (received, limit) => thrownBy(() => expect(received).toBeLessThan(limit));
const missed = (name, value, atMost = 3) =>
  excuseFor({ name, value, atMost, gross: 40 }, { watched: { fromMs: 0, toMs: value * 99 }, holdUps: [] }).text;
const picture = (how) => `Expected the picture to match the expected picture, but ${how}.`;
const [swapped, black] = [
  picture('it is drawn with red and blue swapped: 25600 of 38400 pixels differ, within 240x160 at 0,0'),
  picture('it is blank (all black): 38400 of 38400 pixels differ, within 240x160 at 0,0'),
];
const uncalled = (calls) => `onCompletion was not called within 15 s. Calls so far: ${calls}.`;
const rows = (change = {}) => Array.from({ length: 60 }, (_, index) => change[index] ?? `row ${index}`).join('\n');

const ALIKE = {
  pixels: [swapped, picture('it is drawn with red and blue swapped: 9 of 76800 pixels differ, within 3x3 at 30,20')],
  durations: ['It took 153 ms, or 0.15s', 'It took 1530 ms, or 2s'],
  'dropped frames': ['9 of 60 frames were dropped (15%)', '12 of 61 frames were dropped (19.7%)'],
  'a count after its name': ['dropped 7, frames: 60', 'dropped 12, frames: 58'],
  'lists of frames': [
    'All 4 playbacks dropped frames 14, 24, 34, which',
    'All 6 playbacks dropped frames 4, 14, which',
  ],
  'a missed limit': [missed('Frames dropped', 6), missed('Frames dropped (allowing 1.5 for it)', 41, 4.5)],
  'fewer missed limits': [
    `${missed('Dropped', 9)}\n${missed('In a row', 9)}`,
    `${missed('In a row', 5)}\n${missed('In a row', 7)}`,
  ],
  'a value beyond a limit': [below(153, 100), below(1671.25, 100)],
  'a limit that is worked out': [below(900, 433.3), below(950, 417)],
  'a value that is not close': [
    thrownBy(() => expect(1.2).toBeCloseTo(2)),
    thrownBy(() => expect(1.31).toBeCloseTo(2)),
  ],
  'named values': [toEqual({ positionMs: 412, pid: 7 }, {}), toEqual({ positionMs: 398, pid: 4012 }, {})],
  'a clock': [toBe(1797745171000, 0), toBe(1797745199123, 0)],
  'a handle': [toBe({ [Symbol('handle')]: 96 }, null), toBe({ [Symbol('handle')]: 7 }, null)],
  ports: [
    'ECONNREFUSED 127.0.0.1:40101, http://localhost:80/a, port 5037',
    'ECONNREFUSED 10.0.2.2:41, http://localhost:8/a, port 9',
  ],
  serials: ['lost emulator-5554', 'lost emulator-5556'],
  addresses: [
    'fault addr 0x10 in 0x7f3a5c001000, Surface@1a2b3c4',
    'fault addr 0xdead in 0x7b11aa0f2000, Surface@ff00e12',
  ],
  paths: ['ENOENT: /tmp/run-a1/clip.mp4 (/home/a/x.spec.ts)', 'ENOENT: /var/My Files/b/clip.mp4 (C:\\ci\\x.spec.ts)'],
  'made-up file names': ['cannot open "/tmp/f-81.bin" or /tmp/x9Qa', 'cannot open "/tmp/f-7c2.bin" or /tmp/Zk3b'],
  ids: [
    'session 3f2b8c1e-0a4d-4e5f-9b6a-7c8d9e0f1a2b, pid=411, id: a81bc9',
    'session 00000000-0a4d-4e5f-9b6a-7c8d9e0f1a2c, pid=9, id: 77fe0a',
  ],
  seeds: ['failed with { seed: -1234 }', 'failed with { seed: 99 }'],
  dates: ['at 2026-12-20T05:39:31.120Z', 'at 2027-01-02T15:00:00Z'],
  colours: ['\x1b[31mwrong\x1b[39m', 'wrong'],
  'stack lines': [
    'boom (at Probe.java:12)\n    at a (x.js:1:2)',
    'boom (at Probe.java:14)\r\n\tat b.c(D.java:3)\n\t... 4 more',
  ],
  "a listener's calls": [uncalled('onPrepared(), onClickHandled(5358077)'), uncalled('onInfo(3, 0), onPrepared()')],
  'a long message': [rows({ 40: 'took 3 ms' }), rows({ 40: 'took 4 ms' })],
};

const UNLIKE = {
  'another fault in a picture': [swapped, black],
  'a picture with no diagnosis': [picture('16 of 16 pixels differ, within 4x4 at 0,0'), black],
  'another exception': ['it threw java.io.IOException: 3 ms', 'it threw java.lang.IllegalStateException: 3 ms'],
  'another errno': ['ErrnoException (errno: 1)', 'ErrnoException (errno: 13)'],
  'another status': ['failed.: status=0x80000000', 'failed.: status=0xFFFFFF8E'],
  'another long code': ['failed with error code 10001', 'failed with error code 20002'],
  "a player's other long code": [uncalled('onError(1, 10001)'), uncalled('onError(1, 20002)')],
  'another exact count': [toEqual({ frames: 59 }, { frames: 60 }), toEqual({ frames: 0 }, { frames: 60 })],
  'another exact duration': [toEqual({ duration: 1999 }, { duration: 1 }), toEqual({ duration: -1 }, { duration: 1 })],
  'another count in words': ['expected 3 tracks, got 2', 'expected 3 tracks, got 1'],
  'another received value': [toBe(1, 2), toBe(3, 2)],
  'another expected value': [toBe(1, 2), toBe(1, 3)],
  'another large value': [toBe(4294901760, 0), toBe(4278190335, 0)],
  'another fraction': [toBe(1.5, 1), toBe(0.5, 1)],
  'another member': [toEqual([7, 0], [7, 8]), toEqual([0, 0], [7, 8])],
  'another limit': [below(300, 100), below(300, 200)],
  'another timing': [missed('Frames dropped', 9), missed('Frames dropped in a row', 9)],
  'one more timing': [missed('Dropped', 9), `${missed('Dropped', 9)}\n${missed('In a row', 9)}`],
  'a timing that was not measured': [missed('Dropped', 9), missed('Dropped', NaN)],
  'a second error': [swapped, `${swapped}\nThe "after each" hook failed: broke`],
  'a second error after a timing': [missed('Dropped', 9), `${missed('Dropped', 9)}\nIt crashed.`],
  'a second error after a path': ['/tmp/a1', '/tmp/a1\nIt crashed.'],
  'a crash': [toBe(1, 2), "The fixture's process was killed by SIGSEGV."],
  'another signal': ['killed by SIGSEGV.', 'killed by SIGABRT.'],
  "a player's error": [uncalled('onPrepared()'), uncalled('onPrepared(), onError(1, -1004)')],
  "another player's error": [uncalled('onError(-38, 0)'), uncalled('onError(1, -1004)')],
  'another file': ['cannot read /proc/self/maps', 'cannot read /proc/self/status'],
  'another clip': ['cannot read /data/clips/h264.mp4 as H264', 'cannot read /data/clips/h264.mp4 as H265'],
  'text in place of a star': [toBe('*', 'a'), toBe('b', 'a')],
  'a late line of a long message': [rows(), rows({ 40: 'other' })],
  'a second error after a long message': [rows(), `${rows()}\nIt crashed.`],
};

describe('what a failure looked like', () => {
  for (const [name, [first, second]] of Object.entries(ALIKE)) {
    it(`outlasts ${name}`, () => assert.equal(differenceFrom(likenessOf(first), second), undefined));
  }
  for (const [name, [first, second]] of Object.entries(UNLIKE)) {
    it(`tells ${name}`, () => assert.ok(differenceFrom(likenessOf(first), second), likenessOf(first).join('\n')));
  }

  it('can be read, and is short', () => {
    assert.deepEqual(likenessOf(swapped), [
      picture('it is drawn with red and blue swapped: <n> of <n> pixels differ, within *'),
    ]);
    assert.deepEqual(likenessOf(below(153, 100)).slice(1), ['Expected: < 100', 'Received: <n>']);
    assert.deepEqual(likenessOf(missed('Frames dropped', 6)), ['Frames dropped: <n>, but should be at most <n>.']);
    assert.ok(likenessOf(`${'long '.repeat(999)}\n`.repeat(999)).join('').length < 6000);
  });

  it('says where another differs', () => {
    const words = (first, second) => differenceFrom(likenessOf(first), second).words;
    assert.equal(words(toBe(1, 2), toBe(3, 2)), 'It has:      Received: 3\nin place of: Received: 1');
    assert.equal(words('a', 'a\nb'), 'It goes on with: b');
    assert.equal(words('a\nb', 'a'), 'It ends before: b');
  });

  it('always fits the failure itself, and never one with a further line', () => {
    const pieces = Object.values({ ...ALIKE, ...UNLIKE }).flatMap((pair) => pair[0].split(/(?=\s)/).slice(0, 14));
    const piece = fc.oneof(
      fc.constantFrom(...pieces, '*', '<n>', '<*>', '\n', '-', '.5', 'e3'),
      fc.string({ unit: 'binary' }),
    );
    fc.assert(
      fc.property(fc.array(piece, { size: 'medium' }), (parts) => {
        const failure = parts.join('');
        assert.equal(differenceFrom(likenessOf(failure), failure), undefined);
        assert.ok(differenceFrom(likenessOf(failure), `${failure}\nIt crashed.`));
      }),
    );
  });

  it('may be a pasted message, or a star for any lines', () => {
    for (const [failure] of Object.values(ALIKE)) assert.equal(differenceFrom([failure], failure), undefined);
    assert.equal(differenceFrom(['*'], toBe(1, 2)), undefined);
    assert.equal(differenceFrom(['*', 'Received: *'], toBe(1, 2)), undefined);
    assert.ok(differenceFrom(['expect*'], toBe(1, 2)));
  });
});

describe('a pattern', () => {
  it('agrees with the regular expression that it stands for', () => {
    const text = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 8 });
    fc.assert(
      fc.property(text('a', 'b', '*', '<n>', '<*>'), text('a', 'b', '*', '12'), (pattern, subject) => {
        const source = pattern.replace(
          /<n>|<\*>|\*/g,
          (piece) => ({ '<n>': '\\d+(?!\\d)', '<*>': '\\*' })[piece] ?? '.*',
        );
        assert.equal(fits(pattern, subject), new RegExp(`^${source}$`).test(subject));
        assert.ok(fits(literally(subject), subject));
      }),
      { numRuns: 2000 },
    );
  });

  it('with many stars comes to an end', () => assert.ok(!fits(`${'*a'.repeat(50)}b`, 'a'.repeat(500))));
});
