import assert from 'node:assert/strict';
import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { KnownFailures } from '../../src/regression/known/known-failures.js';
import {
  formatKnownFile,
  parseKnownFile,
  readKnownFile,
  writeKnownFile,
} from '../../src/regression/known/known-file.js';
import { MistakeAtLine, parseLocatedJson } from '../../src/support/located-json.js';
import { packageRoot } from '../../src/support/package-root.js';
import { folderWith } from '../support/folders.js';
import { fc } from '../support/property.js';
import { checkRecord } from '../support/records.js';
import { withShell } from '../support/systems.js';

const entry = { check: 'A-1', profile: 'p', failure: ['boom'], reason: 'Größe – 5 €' };
const good = formatKnownFile([entry]);
const fileWith = (content) => join(folderWith({ 'known-failures.json': content }), 'known-failures.json');
const read = (content, warn = assert.fail) => readKnownFile(warn, fileWith(content));
const withoutLines = (entries) => entries.map(({ line: _line, ...rest }) => rest);

describe('known-failures.json', () => {
  it('of format 1 keeps its meaning', () => {
    const known = new KnownFailures(readKnownFile(assert.fail, join(packageRoot, 'test/format-1/known-failures.json')));
    const isKnown = (id, profile, reason, more) =>
      Boolean(known.find(checkRecord(id, 'failed', { profile, reason, ...more })));
    const dropped = 'Frames dropped: 22, but should be at most 9. From 20, no load excuses it.';
    const untrue = 'expect(received).toBe(expected) // Object.is equality\n\nExpected: true\nReceived: false';
    const swapped =
      'Expected the picture to match the expected picture, but it is drawn with red and blue swapped: 25600 of 38400 pixels differ, within 240x160 at 0,0.';
    assert.ok(isKnown('MP-36/vp9', 'pixel-8-api34-1080x2400', dropped));
    assert.ok(!isKnown('MP-36', 'pixel-8-api34-1080x2400', dropped));
    assert.ok(isKnown('SM-39', 'host-api26', untrue, { statement: 'expect(await memory.isOpen()).toBe(true);' }));
    assert.ok(!isKnown('SM-39', 'host-api26', untrue, { statement: 'expect(isMapped).toBe(true);' }));
    assert.ok(isKnown('TV-18', 'host-api37', swapped));
    assert.ok(isKnown('X-1', 'any', '2 * 3 is not 5\na\nb\nlast but one\ntook 5 ms'));
    assert.ok(!isKnown('X-1', 'any', '2 + 3 is not 5\nlast but one\ntook 5 ms'));
  });

  it('reads as people save it', () => {
    const wide = Buffer.from(`\ufeff${good.replaceAll('\n', '\r\n')}`, 'utf16le');
    for (const saved of [
      `\ufeff${good}`,
      good.replaceAll('\n', '\r'),
      wide,
      wide.subarray(2),
      Buffer.from(wide).swap16(),
    ])
      assert.deepEqual(read(saved), [{ ...entry, line: 4 }]);
    const warnings = [];
    const legacy = Buffer.from(good.replace('–', '\x96').replace('€', '\x80'), 'latin1');
    assert.deepEqual(
      read(legacy, (text) => warnings.push(text)),
      [{ ...entry, line: 4 }],
    );
    assert.match(warnings.join(), /read as Windows-1252/);
    assert.deepEqual(read('\n'), []);
    assert.equal(readKnownFile(assert.fail, join(folderWith(), 'known-failures.json')), undefined);
  });

  const mistakes = [
    ['"A-1",', '"A-1"', 6, /missing or spare comma/],
    ['€"', '€",', 8, /comma too many/],
    ['    }', '    },', 9, /comma too many/],
    ['    }', '    },\n,{}', 10, /comma too many/],
    ['"p"', "'p'", 6, /double quotes/],
    ['"p"', 'p', 6, /double quotes/],
    ['"p"', '“p”', 6, /curly/],
    ['"p"', '"p', 6, /does not end on its line/],
    ['"boom"', '"C:\\dir"', 7, /backslash/],
    ['"boom"', '"C:\\users"', 7, /backslash/],
    ['"profile"', 'profile', 6, /key needs double quotes/],
    ['"p",', '"p", // why', 6, /no comments/],
    ['    {', '<<<<<<< HEAD\n    {', 4, /merge conflict/],
    ['"p",', '"p",\n"check": "B",', 7, /"check" is given twice/],
    ['  ]\n}', '  ]', 10, /ends too early/],
    ['  ]\n}', '  ]\n}\n}', 12, /end of the document/],
    ['"profile"', '"profiles"', 6, /Unknown key "profiles".*Did you mean "profile"/],
    ['"reason"', '"__proto__"', 8, /Unknown key/],
    ['      "failure": "boom",\n', '', 4, /has no "failure"/],
    ['"boom"', '["a",\n2]', 8, /"failure" should be text/],
    ['"A-1"', '" "', 5, /"check" is empty/],
    ['"format": 1', '"format": "1"', 2, /needs "format": 1/],
    ['"format": 1', '"more": [],\n"format": 2', 3, /has format 2.*Upgrade droidproof/],
    ['  "format": 1,\n', '', 1, /needs "format": 1/],
    ['"failures": [', '"failures": [\n"A-2",', 4, /should be in \{ \}/],
    [good, '[]', 1, /should have the form/],
    [good, '['.repeat(100_000), 1, /./],
  ];
  for (const [right, wrong, line, message] of mistakes) {
    it(`names line ${line} for ${JSON.stringify(wrong.slice(0, 30))}`, () => {
      const text = good.replace(right, () => wrong).replaceAll('\n', '\r\n');
      assert.throws(() => read(text), {
        name: 'InputError',
        message: new RegExp(`json, line ${line}: .*${message.source}`, 's'),
      });
    });
  }

  it('has a size limit, for reading and for writing', () => {
    assert.throws(() => read(good + ' '.repeat(2 ** 20)), /over the limit of 1 MiB/);
    const file = fileWith(good);
    assert.throws(
      () => writeKnownFile([{ ...entry, reason: 'x'.repeat(2 ** 20) }], assert.fail, file),
      /left as it was/,
    );
    assert.equal(readFileSync(file, 'utf8'), good);
  });

  it('is kept as it was beside the new one, if its code page was a guess', () => {
    const legacy = Buffer.from(good, 'latin1');
    const [file, warnings] = [fileWith(legacy), []];
    writeKnownFile([entry], (text) => warnings.push(text), file);
    assert.deepEqual([readFileSync(file, 'utf8'), readFileSync(`${file}.old`), warnings.length], [good, legacy, 1]);
  });

  it('is sorted, with numbers by their size', () => {
    const names = ['MP-10 a', 'MP-9 api26', 'MF-11 a', 'MP-9 api9'].map((name) => name.split(' '));
    const sorted = parseKnownFile(formatKnownFile(names.map(([check, profile]) => ({ ...entry, check, profile }))));
    assert.equal(
      sorted.map(({ check, profile }) => `${check} ${profile}`).join(),
      'MF-11 a,MP-9 api9,MP-9 api26,MP-10 a',
    );
  });

  it('keeps its line ends, its mode and a link to it', withShell, () => {
    const folder = folderWith({ real: good.replaceAll('\n', '\r\n') }, { mode: 0o600 });
    symlinkSync('real', join(folder, 'link'));
    writeKnownFile([entry, entry], assert.fail, join(folder, 'link'));
    assert.ok(lstatSync(join(folder, 'link')).isSymbolicLink());
    assert.equal(statSync(join(folder, 'real')).mode & 0o777, 0o600);
    assert.equal(readFileSync(join(folder, 'real'), 'utf8'), formatKnownFile([entry, entry]).replaceAll('\n', '\r\n'));
    assert.deepEqual(readdirSync(folder), ['link', 'real']);
  });

  it('gives back any entries that were written, and is then written the same', () => {
    const text = fc.string({ unit: 'binary' });
    const name = text.filter((value) => value.trim() !== '');
    const fields = { check: name, profile: name, failure: fc.array(text), at: name, reason: text };
    const entries = fc.array(
      fc.record(fields, { requiredKeys: ['check', 'profile', 'failure', 'reason'], noNullPrototype: true }),
    );
    fc.assert(
      fc.property(entries, (written) => {
        const found = parseKnownFile(formatKnownFile(written));
        assert.deepEqual(new Set(withoutLines(found)), new Set(written));
        assert.equal(formatKnownFile(found), formatKnownFile(written));
      }),
    );
  });
});

describe('JSON with lines', () => {
  const valueOf = (node) =>
    node.kind === 'object'
      ? Object.fromEntries([...node.members].map(([key, member]) => [key, valueOf(member)]))
      : node.kind === 'list'
        ? node.items.map(valueOf)
        : node.value;

  it('agrees with JSON.parse on any document', () => {
    fc.assert(
      fc.property(fc.json({ stringUnit: 'binary' }), (text) =>
        assert.deepEqual(valueOf(parseLocatedJson(text)), JSON.parse(text)),
      ),
    );
  });

  it('agrees with it on a damaged one, and names a line that exists', () => {
    const insert = fc.constantFrom(...'{}[]",:\\/*\'`()-+.=; \n\t0ex', '', '...', '//', '=>', '<!--');
    const edits = fc.array(fc.tuple(fc.nat(good.length), fc.nat(3), insert), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(edits, (changes) => {
        const text = changes.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), good);
        let expected;
        try {
          expected = JSON.parse(text);
        } catch {
          const isNamed = (error) => error instanceof MistakeAtLine && error.line <= text.split('\n').length;
          return assert.throws(() => parseLocatedJson(text), isNamed);
        }
        assert.deepEqual(valueOf(parseLocatedJson(text)), expected);
      }),
      { numRuns: 3000 },
    );
  });
});
