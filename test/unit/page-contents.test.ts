import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { TIMELINE_TYPES } from '../../src/measure/frames/timelines.js';
import { AttachmentReader } from '../../src/report/page/attachment-reader.js';
import { indexReport } from '../../src/report/page/browser/report.js';
import { rerunCommand, versusCommand } from '../../src/report/page/browser/rerun.js';
import { histogramOf } from '../../src/report/page/browser/versus/histogram.js';
import { sum } from '../../src/measure/statistics.js';
import { describeSelection } from '../../src/regression/circumstances.js';
import { DIFFERENCE_TYPE } from '../../src/record/run-record.js';
import { folderWith } from '../support/folders.js';
import { pageFolder } from '../support/page.js';
import { fc } from '../support/property.js';
import { checkRecord, hostRecord, runRecord } from '../support/records.js';
import { withShell } from '../support/systems.js';

const read = (content, type, name = 'name') =>
  new AttachmentReader(folderWith({ file: content })).read({ name, type, path: 'file' });

describe("the page's attachments", () => {
  it('are neither read from outside the folder nor written there, by a path or a link', () => {
    const png = `data:image/png;base64,${btoa('png')}`;
    const outer = folderWith({
      'secret.txt': 'secret',
      'run-2/secret.txt': 'secret',
      'run/pair': JSON.stringify({ expected: png, actual: png }),
    });
    symlinkSync('../secret.txt', join(outer, 'run/link.txt'));
    symlinkSync('../run-2', join(outer, 'run/page-pictures'));
    const reader = new AttachmentReader(join(outer, 'run'));
    for (const path of ['../secret.txt', '../run-2/secret.txt', 'link.txt', join(outer, 'secret.txt'), '.', 'a\0b']) {
      const { kind, link } = reader.read({ name: 'a', type: 'text/plain', path });
      assert.deepEqual([kind, link], ['unavailable', undefined], path);
    }
    assert.equal(reader.read({ name: 'a', type: DIFFERENCE_TYPE, path: 'pair' }).kind, 'difference');
    assert.deepEqual(readdirSync(join(outer, 'run-2')), ['secret.txt']);
  });

  it('say which field is wrong, and refuse a huge file unread', () => {
    assert.match(read('{"frames": [{"totalMs": -1}]}', TIMELINE_TYPES.frames).why, /damaged \(frames\.0\.totalMs: /);
    assert.match(read('{"expected": "https://example.invalid/a.png"}', DIFFERENCE_TYPE).why, /damaged \(expected: /);
    const folder = folderWith({ huge: '' });
    truncateSync(join(folder, 'huge'), 33 * 2 ** 20);
    assert.equal(
      new AttachmentReader(folder).read({ name: 'a', type: TIMELINE_TYPES.video, path: 'huge' }).why,
      'it is over the limit of 32 MiB',
    );
  });

  it('read the same in UTF-16, with CRLF, and with colours for a terminal', () => {
    const log = Buffer.from('\ufeffE/Tag: \x1b[31mbad\x1b[0m\r\nI/Tag: fine\r\n', 'utf16le');
    assert.deepEqual(read(log, 'text/plain', 'logcat').lines, [
      { text: 'E/Tag: bad', level: 'E' },
      { text: 'I/Tag: fine', level: 'I' },
    ]);
    assert.deepEqual(read(Buffer.from('\ufeff{"frames": []}', 'utf16le'), TIMELINE_TYPES.frames).timeline, {
      frames: [],
    });
  });

  it('are never an error, whatever they hold', () => {
    const types = fc.constantFrom(...Object.values(TIMELINE_TYPES), DIFFERENCE_TYPE);
    fc.assert(
      fc.property(fc.json(), types, (json, type) => read(json, type).kind === 'unavailable'),
      { numRuns: 50 },
    );
  });

  it('keep the one gap and the one click of a recording that is too long to draw whole', () => {
    const points = Array.from({ length: 50_000 }, (_, ms) => ({ ms, levelDb: -30 }));
    [points[12_346], points[43_212]] = [{ ms: 12_346 }, { ms: 43_212, levelDb: -1 }];
    const { timeline, isExcerpt } = read(JSON.stringify({ points }), TIMELINE_TYPES.sound);
    assert.deepEqual([isExcerpt, timeline.points.length], [true, 20_000]);
    assert.deepEqual(
      timeline.points.filter(({ levelDb }) => levelDb !== -30),
      [points[12_346], points[43_212]],
    );
  });

  it('leave no old trace behind', () => {
    assert.ok(!existsSync(join(pageFolder(runRecord([]), { 'frames.trace.json': '{}' }), 'frames.trace.json')));
  });
});

describe('a device behind a Grid', () => {
  it('is shown as a host device if its checks have that evidence', () => {
    const isHost = (evidence) => {
      const devices = [{ ...hostRecord, kind: 'remote' }];
      const run = runRecord([checkRecord('A-1', 'passed', { evidence }), checkRecord('A-2', 'broken')], { devices });
      return indexReport({ run }).isHost(hostRecord.profile);
    };
    assert.deepEqual(['modelled', 'device'].map(isHost), [true, false]);
  });
});

describe('the command that runs a check again', () => {
  it('names the device as it was asked for, or else one like it, and never leaves the choice open', () => {
    const deviceOf = (device) => /--device (\S+)/.exec(rerunCommand(checkRecord('A-1', 'failed'), device))[1];
    const emulator = { id: 'emulator-5556', kind: 'emulator' };
    assert.deepEqual(
      [{ ...emulator, choice: 'avd:Pixel_8' }, emulator, hostRecord, { id: 'session', kind: 'remote' }, undefined].map(
        deviceOf,
      ),
      ['avd:Pixel_8', 'emulator-5556', 'host-api37', 'YOUR_GRID_OR_CLOUD', hostRecord.id],
    );
    assert.match(rerunCommand(checkRecord('A-1', 'failed'), { choice: 'api:35', gpu: 'host' }), /api:35 --gpu host /);
    assert.equal(rerunCommand(checkRecord('FRAMES', 'failed'), hostRecord), undefined);
    assert.equal(rerunCommand(checkRecord('A-1', 'failed'), { ...hostRecord, ownApp: true }), undefined);
  });

  it("is versus for a run of that, with the candidate's faults and what narrowed it", () => {
    const devices = [
      { ...hostRecord, profile: 'b', faults: ['slow-prepare=2'] },
      { profile: 'a', kind: 'emulator', choice: 'api:35', gpu: 'host' },
    ];
    const run = { devices, selection: describeSelection(/PF-0[12]|a b/, ['my specs', 'x.ts']) };
    const versus = {
      base: 'a',
      candidate: 'b',
      timeLimitMs: 20_000,
      smallestChanges: [{ metric: 'p.*', share: 0.07 }],
    };
    assert.equal(
      versusCommand(run, versus),
      "npx --no-install droidproof versus api:35 host-api37 --gpu host --fault 'slow-prepare=2' " +
        "--grep 'PF-0[12]|a b' --spec 'my specs' --spec x.ts --smallest-change 'p.*=7%' --time-limit 20",
    );
    assert.match(versusCommand(run, versus, { id: 'A-1', file: 'a.ts' }), /=2' --spec a\.ts --grep '\^A-1\$' --small/);
    assert.equal(versusCommand({ devices: [] }, versus), undefined);
  });

  it('reaches droidproof through a shell unchanged, and matches that one id', withShell, () => {
    const text = fc.string({ unit: fc.constantFrom(...'aZ1/.*+?^$()[]{}|\\\'"`;&<>!#~ -’é'), minLength: 1 });
    const cases = fc.sample(fc.tuple(text, text), 200);
    const commands = cases.map(([id, file]) =>
      rerunCommand({ id: `${id}\n`, file }, { ...hostRecord, faults: [file] }),
    );
    const lines = execFileSync('sh', {
      input: `npx() { printf '%s\\t' "$@"; echo; }\n${commands.join('\n')}`,
      encoding: 'utf8',
    }).split('\n');
    for (const [index, [id, file]] of cases.entries()) {
      const words = lines[index].split('\t');
      assert.deepEqual(words.slice(0, 10), [
        '--no-install',
        'droidproof',
        'run',
        '--device',
        'host-api37',
        '--fault',
        file,
        '--spec',
        file,
        '--grep',
      ]);
      assert.deepEqual(
        [`${id}\n`, `${id}\n1`, `1${id}\n`].map((other) => new RegExp(words[10]).test(other)),
        [true, false, false],
      );
    }
  });
});

describe('the histogram of two sides', () => {
  it('leaves a hiccup out, but neither a side that is far from the other nor a rare count', () => {
    const near = (level) => Array.from({ length: 40 }, (_, index) => level + index / 100);
    assert.equal(histogramOf({ base: [...near(2), 900], candidate: near(200), isCount: false }).leftOut, 1);
    const { base, candidate } = histogramOf({ base: [0, 0, 0, 0, 0], candidate: [0, 0, 0, 0, 2], isCount: true });
    assert.deepEqual(
      [base, candidate],
      [
        [0, 5, 0, 0, 0],
        [0, 4, 0, 1, 0],
      ],
    );
  });

  it('accounts for every sample, in bins that are few and in order', () => {
    const side = fc.array(
      fc.oneof(
        fc.nat(5),
        fc.integer().map((value) => value / 1000),
      ),
      { maxLength: 50 },
    );
    fc.assert(
      fc.property(side, side, (base, candidate) => {
        const all = [...base, ...candidate];
        const { edges, leftOut, ...counts } = histogramOf({ base, candidate, isCount: all.every(Number.isInteger) });
        assert.equal(sum(counts.base) + sum(counts.candidate) + leftOut, all.length);
        assert.ok(edges.length <= 64 && edges.every((edge, index) => index === 0 || edge > edges[index - 1]));
        assert.deepEqual([counts.base.length, counts.candidate.length], [edges.length - 1, edges.length - 1]);
      }),
    );
  });
});
