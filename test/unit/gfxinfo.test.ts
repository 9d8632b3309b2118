import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { FramePoller, untilStill } from '../../src/measure/frames/frame-poller.js';
import { parseFrameReport } from '../../src/measure/frames/frame-report.js';
import { parseGfxinfo } from '../../src/measure/frames/gfxinfo.js';
import { COLUMNS, dump, frameAt, NEVER, table } from '../support/gfxinfo.js';
import { fc } from '../support/property.js';
import { sampleText, withSamples } from '../support/samples.js';

const windowOf = (text) => parseGfxinfo(text)[0].windows[0];
const framesOf = (count, options = () => ({})) => Array.from({ length: count }, (_, at) => frameAt(at, options(at)));

describe('framestats', () => {
  for (const [count, columns] of Object.entries(COLUMNS)) {
    it(`of ${count} columns give the interval and the durations`, () => {
      const frames = framesOf(6, (at) => (at === 2 ? { extraMs: 30, FrameDeadline: NEVER } : {}));
      const counters = 'Total frames rendered: 6\nJanky frames: 1\n';
      const { usable, worstMs, p50Ms, late, intervalMs } = windowOf(counters + table(frames, columns));
      assert.deepEqual([usable, worstMs, p50Ms, late, intervalMs.toFixed(1)], [6, 39, 9, 1, '16.7']);
    });
  }

  it('are read by name, in any order and with unknown columns', () => {
    const columns = fc.shuffledSubarray([...COLUMNS[25], 'Vendor'], { minLength: 26 });
    fc.assert(
      fc.property(columns, fc.array(fc.nat(500), { minLength: 1 }), (order, extras) => {
        const frames = extras.map((extraMs, at) => frameAt(at, { extraMs }));
        assert.deepEqual(windowOf(table(frames, order)), windowOf(table(frames)));
        assert.equal(windowOf(table(frames)).worstMs, 9 + Math.max(...extras));
      }),
    );
  });

  it('count flagged and corrupt rows, and leave them out of the figures', () => {
    const flagged = [1, 2, 4, 8, 9].map((Flags) => ({ Flags, extraMs: 900 }));
    const corrupt = [0, -1, 4e12, 9e15, NEVER, 'x'].map((FrameCompleted) => ({ FrameCompleted }));
    const frames = [{}, ...flagged, ...corrupt, { extraMs: 900 }].map((cells, at) => frameAt(at, cells));
    const figures = windowOf(table(frames).replace(/(,-?\d+){3},\n---PROFILEDATA---\n$/, ''));
    assert.deepEqual(
      [figures.rows, figures.usable, figures.flagged, figures.corrupt, figures.withPlaceholders, figures.worstMs],
      [13, 1, 5, 7, 2, 9],
    );
  });

  it('survive a spreadsheet that changes the separator, quotes cells and adds empty rows', () => {
    const text = table(framesOf(3));
    const saved = text
      .replace(/-?\d+(?=,)/g, '"$&.0"')
      .replaceAll(',\n', '\n,,,\n')
      .replaceAll(',', ';');
    assert.deepEqual(windowOf(saved), windowOf(text));
  });

  it('name the stage that made a frame slow', () => {
    const stages = { HandleInputStart: 'main thread busy', DrawStart: 'layout', FrameCompleted: 'swap and GPU' };
    for (const [slowBefore, stage] of Object.entries(stages)) {
      const { slowest, lateByStage } = windowOf(table([frameAt(0), frameAt(1, { slowBefore, extraMs: 80 })]));
      assert.deepEqual([slowest[0].stage, slowest[0].stageMs, lateByStage], [stage, 81, { [stage]: 1 }]);
    }
  });
});

describe('gfxinfo output', () => {
  const text = dump(framesOf(5)) + dump(framesOf(2), { pid: 8, name: 'com.example:other' });

  it('keeps processes and windows apart', () => {
    assert.deepEqual(
      parseGfxinfo(text).map((process) => [process.package, process.windows.map(({ name, rows }) => [name, rows])]),
      [
        ['com.example', [['com.example/.Main', 5]]],
        ['com.example:other', [['com.example:other/.Main', 2]]],
      ],
    );
    assert.equal(parseGfxinfo(table([frameAt(0)]) + table([frameAt(1)]))[0].windows.length, 2);
  });

  it('reads the same with any line ending, or with a prefix on each line', () => {
    for (const ending of ['\r\n', '\r\r\n', '\r']) {
      assert.deepEqual(parseGfxinfo(text.replaceAll('\n', ending)), parseGfxinfo(text));
    }
    assert.deepEqual(parseGfxinfo(text.replace(/^/gm, '2026-01-01T10:00:00.123Z [job] ')), parseGfxinfo(text));
  });

  it('has no percentiles for no frames', () => {
    const { processes, notMeasured } = parseFrameReport(dump([]));
    assert.deepEqual([processes[0].summary.total, processes[0].summary.p50Ms], [0, null]);
    assert.match(notMeasured, /drew no frames/);
  });

  it('has a profile table, with decimal points or commas', () => {
    const { profile } = windowOf('\tDraw\tProcess\tExecute\n\t1,50\t2,00\t0,50\n\t4.00\t4.00\t2.00\n');
    assert.deepEqual(profile, { frames: 2, p50Ms: 7, worstMs: 10 });
  });

  it('never gives a wrong duration when it is cut off anywhere', () => {
    fc.assert(
      fc.property(fc.nat(text.length), (length) => {
        for (const window of parseGfxinfo(text.slice(0, length)).flatMap(({ windows }) => windows)) {
          assert.equal(window.worstMs, window.usable > 0 ? 9 : null);
        }
      }),
    );
  });

  it('of real devices gives the expected figures', withSamples, () => {
    const [names, ...rows] = sampleText('EXPECTED.tsv')
      .trim()
      .split('\n')
      .map((line) => line.split('\t'));
    assert.ok(rows.length > 0);
    for (const row of rows) {
      const [file, scope] = row;
      const expected = (name) => (row[names.indexOf(name)] === 'NA' ? null : Number(row[names.indexOf(name)]));
      const [process = { windows: [] }] = parseGfxinfo(sampleText(file));
      const window = process.windows.find(({ name }) => scope === `window:${name}`) ?? process.windows[0];
      if (scope !== 'fragment') assert.ok([`process:${process.package}`, `window:${window.name}`].includes(scope));
      const { summary } = (scope.startsWith('process:') ? process : window) ?? {};
      const percentile = (rank) => (expected('total_frames') === 0 ? null : expected(`p${rank}_ms`));
      assert.deepEqual(
        ['total', 'janky', 'jankyLegacy', 'p50Ms', 'p90Ms', 'p95Ms', 'p99Ms'].map((name) => summary?.[name] ?? null),
        [...['total_frames', 'janky_frames', 'janky_legacy'].map(expected), ...[50, 90, 95, 99].map(percentile)],
        file,
      );
      assert.deepEqual(
        [window?.rows ?? 0, window?.usable ?? 0, window?.worstMs ?? null],
        ['profiledata_rows', 'flags0_rows', 'max_flags0_within_0_to_60s_ms'].map(expected),
        file,
      );
    }
  });
});

describe('polling', () => {
  const frames = framesOf(600, (at) => ({ extraMs: at < 100 && at % 10 === 0 ? 40 : 0 }));
  const pollAt = (counts) => pollAll(counts.map((count) => dump(frames.slice(0, count))));

  async function pollAll(dumps) {
    const poller = new FramePoller(async () => dumps.shift());
    while (dumps.length > 0) await poller.poll();
    return poller.measurement();
  }

  it('states the gap that a poll stalled for 3 s leaves', async () => {
    const { rows, rendered, janky, late, unseen, gaps } = await pollAt([0, 60, 120, 300, 360, 480, 600]);
    assert.deepEqual([rows, rendered, janky, late, unseen], [540, 600, 10, 10, 60]);
    assert.deepEqual(gaps.map((gap) => [gap.frames, Math.round(gap.durationMs)]).flat(), [60, 1017]);
  });

  it('waits for an app to stop drawing, but not for ever', async () => {
    const drawing = (counts) => async () => dump(frames.slice(0, counts.shift()));
    const counts = [10, 25, 30, 30, 99];
    assert.deepEqual([await untilStill(drawing(counts), 60_000), counts], [true, [99]]);
    assert.equal(await untilStill(drawing([10, 25]), 0), false);
  });

  it('states a gap though the full ring prints fewer than 120 rows', async () => {
    const { gaps } = await pollAll([dump(frames.slice(0, 9)), dump(frames.slice(0, 200)).replace(/\n0,.*/, '')]);
    assert.equal(gaps[0].frames, 72);
  });

  it('sees each frame once or counts it in a gap, whenever the polls come', async () => {
    const property = fc.asyncProperty(fc.array(fc.nat(600), { minLength: 2, maxLength: 6 }), async (unsorted) => {
      const counts = unsorted.toSorted((a, b) => a - b);
      const lost = counts.slice(1).reduce((sum, count, at) => sum + Math.max(count - counts[at] - 120, 0), 0);
      const { rows, gaps } = await pollAt(counts);
      const inGaps = gaps.reduce((sum, gap) => sum + gap.frames, 0);
      assert.deepEqual([rows, inGaps], [counts.at(-1) - counts[0] - lost, lost]);
    });
    await fc.assert(property, { numRuns: 30 });
  });

  it('takes the finished form of a frame that one dump caught in flight', async () => {
    const { rows, usable } = await pollAll([dump([]), dump([frameAt(0, { FrameCompleted: 0 })]), dump([frameAt(0)])]);
    assert.deepEqual([rows, usable], [1, 1]);
  });

  it('follows an app through a late start, a reset and a restart', async () => {
    const { rows, rendered } = await pollAll([
      'No process found for: com.example',
      dump(frames.slice(0, 10)),
      dump(frames.slice(10, 15), { since: 200 }),
      dump(frames.slice(15, 17), { pid: 9, since: 300 }),
    ]);
    assert.deepEqual([rows, rendered], [17, 17]);
  });

  it('measures nothing from an empty table, an idle app or a missing process', async () => {
    const missing = 'No process found for: com.example';
    assert.match((await pollAt([0, 0])).notMeasured, /drew no frames/);
    assert.equal((await pollAt([50, 50])).worstMs, null);
    assert.match((await pollAll([missing, missing])).notMeasured, /no such process/);
  });
});
