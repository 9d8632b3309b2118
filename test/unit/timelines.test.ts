import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { framePicture } from '../../src/measure/media/frame-code.js';
import { FramePoller } from '../../src/measure/frames/frame-poller.js';
import { recordedTimeline } from '../../src/measure/frames/recorded-timeline.js';
import { toTrace } from '../../src/report/page/trace.js';
import { setCurrentCheck } from '../../src/spec/check.js';
import { matchPicture, subjectOf } from '../../src/spec/picture-matching.js';
import { attachBuffering, attachFrames, attachSound, attachVideoStrip } from '../../src/spec/timelines.js';
import { dump, frameAt } from '../support/gfxinfo.js';
import { pageData, pageFolder } from '../support/page.js';
import { fc } from '../support/property.js';
import { checkRecord, runRecord } from '../support/records.js';

/** FrameRecorder's rows, from milliseconds by metric id. An id that the API level lacks is -1. */
function rowsOf(...frames) {
  const rows = Buffer.alloc(frames.length * 15 * 8);
  for (const [row, { isFirst, ...metrics }] of frames.entries()) {
    const nanos = Object.entries(metrics).map(([id, ms]) => [id, BigInt(ms * 1e6)]);
    for (const [id, value] of [[9, isFirst ? 1n : 0n], [10, -1n], [13, -1n], ...nanos])
      rows.writeBigInt64BE(value, (row * 15 + Number(id)) * 8);
  }
  return rows;
}

const eventsOf = (frames) => JSON.parse(toTrace([{ name: 'A-1', frames }])).traceEvents;
const slicesOf = (frames) => eventsOf(frames).filter(({ ph }) => ph === 'X');

describe('a frame timeline', () => {
  it("takes each budget from the deadline or the refresh rate, and gives the longest stall the sampler's stack", () => {
    const rows = rowsOf({ 8: 900, isFirst: true }, { 8: 150, 10: 1000, 13: 12 }, { 0: 590, 8: 600 });
    const { frames } = recordedTimeline(rows, 125, ['a.sleep\na.click']);
    assert.deepEqual(
      frames.map(({ startMs, budgetMs, stack }) => [startMs, budgetMs, stack]),
      [
        [undefined, undefined, undefined],
        [1000, 12, undefined],
        [undefined, 8, ['a.sleep', 'a.click']],
      ],
    );
    assert.equal(frames[2].stagesMs['main thread busy'], 590);
  });

  it('has each polled frame once, and none from before the first dump', async () => {
    const all = [frameAt(0), frameAt(1), frameAt(2, { extraMs: 200 }), frameAt(20)];
    const dumps = [1, 3, 4].map((drawn) => dump(all.slice(0, drawn)));
    const poller = new FramePoller(async () => dumps.shift());
    while (dumps.length > 0) await poller.poll();
    const { frames } = poller.timeline(null);
    assert.deepEqual(
      frames.map(({ totalMs }) => totalMs),
      [9, 209, 9],
    );
    assert.deepEqual(frames[1].stagesMs, { layout: 201 });
  });

  it('reaches the page as the helpers attach it, as do a video strip, buffering, sound and pictures that differ', async () => {
    const [files, attachments] = [{}, []];
    setCurrentCheck({
      attach(name, type, content) {
        files[attachments.length] = content;
        attachments.push({ name, type, path: `${attachments.length}` });
      },
    });
    const timeline = { frames: [{ startMs: 5, totalMs: 20, budgetMs: 16, stagesMs: { draw: 19 }, stack: ['a'] }] };
    const faults = { dropped: [1], repeated: [2], outOfOrder: [3], torn: [-1] };
    const points = [{ timeMs: 1, mediaMs: 2 }];
    const buffering = { downloaded: points, played: points, preparedMs: 1, stalls: [{ fromMs: 1, toMs: 2 }] };
    await attachFrames('a', timeline);
    await attachVideoStrip('b', { ...faults, shown: 59 }, { frames: 60, fps: 30, file: 'clip.mp4' });
    await attachBuffering('c', buffering);
    const marks = [{ ms: 1, label: 'start' }];
    const heard = { ms: 2, levelDb: -6, hertz: 440 };
    await attachSound('d', { points: [heard, { ms: 1, levelDb: -Infinity, hertz: NaN }], marks });
    await matchPicture(await subjectOf(framePicture(1, 64, 48)), framePicture(2, 64, 48), 'frame 2', undefined, false);
    const shown = pageData(pageFolder(runRecord([checkRecord('A-1', 'passed', { attachments })]), files)).run.checks[0]
      .attachments;
    assert.deepEqual(
      shown.map(({ kind, timeline, strip }) => [kind, timeline ?? strip]),
      [
        ['frames', timeline],
        ['video', { frames: 60, fps: 30, ...faults }],
        ['buffering', buffering],
        ['picture', undefined],
        ['sound', { points: [{ ms: 1 }, heard], notes: [], marks }],
        ['difference', undefined],
      ],
    );
  });
});

describe('the trace', () => {
  it('has each frame in microseconds from the first, with its stages inside it', () => {
    const frames = [
      { startMs: 5000, totalMs: 20, budgetMs: 16, stagesMs: { input: 0, layout: 4, draw: 15.5 } },
      { startMs: 5016, totalMs: 300, budgetMs: 16, stagesMs: { draw: 290 }, stack: ['a.sleep', 'a.draw'] },
      { totalMs: 5 },
    ];
    const slices = slicesOf(frames);
    assert.deepEqual(
      slices.map(({ name, tid, ts, dur }) => [name, tid, ts, dur]),
      [
        ['Late frame', 101, 0, 20_000],
        ['layout', 101, 0, 4000],
        ['draw', 101, 4000, 15_500],
        ['Stall', 102, 16_000, 300_000],
        ['Frame', 101, 316_000, 5000],
      ],
    );
    assert.deepEqual(slices[3].args, {
      frame: 2,
      budgetMs: 16,
      longestStage: 'draw: 290 ms',
      stack: 'a.sleep\na.draw',
    });
  });

  it('has counters for the level and pitch of sound, and its marks', () => {
    const points = [{ ms: 5001 }, { ms: 5002, levelDb: -6, hertz: 440 }];
    const { traceEvents } = JSON.parse(toTrace([{ name: 'A-1', points, marks: [{ ms: 5000, label: 'start' }] }]));
    assert.deepEqual(
      traceEvents.filter(({ ph }) => ph !== 'M').map(({ name, ts, args }) => [name, ts, args]),
      [
        ['start', 0, undefined],
        ['Sound', 1000, { decibels: -96, hertz: 0 }],
        ['Sound', 2000, { decibels: -6, hertz: 440 }],
      ],
    );
  });

  it('never has two slices on a track that overlap without nesting, which Perfetto would drop', () => {
    const ms = fc.double({ min: 0, max: 100, noNaN: true });
    const frame = fc.record(
      { startMs: ms, totalMs: ms, stagesMs: fc.record({ a: ms, b: ms }) },
      { requiredKeys: ['totalMs'] },
    );
    fc.assert(
      fc.property(fc.array(frame, { maxLength: 20 }), (frames) => {
        const slices = slicesOf(frames);
        const cross = (a, b) => a.tid === b.tid && a.ts < b.ts && b.ts < a.ts + a.dur && a.ts + a.dur < b.ts + b.dur;
        assert.equal(slices.filter(({ args }) => args).length, frames.length);
        assert.ok(!slices.some((a) => slices.some((b) => cross(a, b))));
      }),
    );
  });
});
