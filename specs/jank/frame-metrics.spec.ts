import {
  android,
  byApi,
  device,
  fixture,
  isJanky,
  needs,
  needsApi,
  parseUiFrames,
  percentile,
  poll,
  probes,
  type Timing,
  type UiFrame,
} from 'droidproof';
import { FRAMES_IN_FLIGHT, GROSS_STALL_MS, spanOf, stallBench } from '../support/stalls.js';
import { openSoftwareWindow } from '../support/views.js';

const STALL_MS = 200;

/** They are in nanoseconds, so they tell a frame from all others, on any level. */
const timesOf = ({ totalMs, stagesMs }: UiFrame): string => JSON.stringify([totalMs, stagesMs]);
const lostIn = (frames: UiFrame[]): number => frames.reduce((sum, { lostReports }) => sum + lostReports, 0);

/** Reports of ten frames, of which HWUI may skip some before API 28, as in JK-10. */
function reportsOfTen(name: string, frames: UiFrame[], intervalMs: number): Timing {
  const [atLeast, gross] = byApi<[number, number]>({ 24: [3, 0], 28: [8, 4] });
  return { name, value: frames.length + lostIn(frames), atLeast, gross, unitMs: intervalMs };
}

describe('Frame metrics', () => {
  it('JK-10 there is one report for each frame drawn', async () => {
    const { draw, report, intervalMs, control } = await stallBench();
    const frames = await draw(30);
    await report();
    const reports = frames.reduce((sum, { lostReports }) => sum + 1 + lostReports, 0);
    // Before API 28, HWUI skips a frame, and reports nothing, when the compositor is behind.
    const [fewest, grosslyFew] = byApi<[number, number]>({ 24: [10, 3], 28: [28, 15] });
    const counted = { name: 'Reports of 30 frames', value: reports, unitMs: intervalMs };
    await control.judge({ ...counted, atMost: 32, gross: 45 }, { ...counted, atLeast: fewest, gross: grosslyFew });
  });

  it('JK-11 each API level has its own metric ids, and any other gives -1', async () => {
    const { draw, recorder } = await stallBench();
    await draw(3);
    const known = [];
    // The GPU's duration, 12, is left out: it is negative on a device with no GPU timing.
    for (const id of [-1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 99])
      if ((await recorder.metricOfLastFrame(id)) !== -1n) known.push(id);
    expect(known).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, ...byApi({ 24: [], 26: [10, 11], 31: [10, 11, 13] })]);
    expect(await recorder.metricOfLastFrame(8)).toBeGreaterThan(10_000);
  });

  it('JK-12 a blocked main thread makes one long frame, with the wait as unknown delay', async () => {
    const { stall, draw, report, intervalMs, control } = await stallBench();
    const { totalMs, stagesMs } = await stall('BEFORE_FRAME', 600);
    expect(totalMs).toBeGreaterThanOrEqual(stagesMs.lateStart);
    const frames = await draw(3);
    await report();
    const [, second] = frames.toSorted((a, b) => b.totalMs - a.totalMs);
    await control.judge(
      {
        name: 'The unknown delay, in ms',
        value: stagesMs.lateStart,
        atLeast: 600 - 2 * intervalMs,
        gross: 300,
        waitsForFrames: 1,
      },
      {
        name: 'The second longest frame, in ms',
        value: second?.totalMs ?? NaN,
        atMost: 300,
        gross: GROSS_STALL_MS,
        during: second && spanOf(second),
        waitsForFrames: FRAMES_IN_FLIGHT,
      },
    );
  });

  for (const [point, stage] of [
    ['ANIMATION', 'animation'],
    ['LAYOUT', 'layout'],
    ['DRAW', 'draw'],
  ] as const) {
    it(`JK-12/${stage} a stall in the ${stage} stage is counted there, and nowhere else`, async () => {
      const { stall, report, control } = await stallBench();
      const frame = await stall(point, STALL_MS);
      const { [stage]: stalledMs, ...others } = frame.stagesMs;
      await report();
      expect(stalledMs).toBeGreaterThanOrEqual(STALL_MS - 1);
      const othersMs = Object.values(others);
      // Load can make another stage long, but the frame then grows with it. Time that is counted twice does not fit.
      expect(othersMs.reduce((sum, ms) => sum + ms, stalledMs)).toBeLessThan(frame.totalMs + STALL_MS / 2);
      await control.judge({
        name: 'The longest other stage, in ms',
        value: Math.max(...othersMs),
        atMost: STALL_MS / 2,
        gross: GROSS_STALL_MS,
        during: spanOf(frame),
        waitsForFrames: FRAMES_IN_FLIGHT,
      });
    });
  }

  it('JK-13 a frame is janky when it passes its deadline, or before API 31 the refresh interval', async () => {
    await needs('vsync');
    const { stall, refreshRate, intervalMs } = await stallBench();
    const stalled = await stall('DRAW', STALL_MS);
    expect(isJanky(stalled, refreshRate)).toBe(true);
    if (device.apiLevel < 31) return expect(stalled.deadlineMs).toBeUndefined();
    expect(stalled.deadlineMs).toBeGreaterThan(intervalMs / 4);
    // A frame that begins late is given the deadline of a later vsync.
    expect(stalled.deadlineMs).toBeLessThan(4 * intervalMs + stalled.stagesMs.lateStart);
  });

  it('JK-14 a software window gives no reports, and a warning', async () => {
    await needs('activity-stack');
    const content = await openSoftwareWindow();
    const recorder = await probes.FrameRecorder.new(await probes.SoftwareActivity.window());
    const view = await probes.StallView.new();
    await content.addView(view, 100, 100);
    await view.drawFrames(5);
    expect(
      await poll(
        () => view.framesDrawn(),
        (drawn) => drawn >= 5,
        10_000,
      ),
    ).toBeGreaterThanOrEqual(5);
    expect(parseUiFrames(await recorder.rows())).toEqual([]);
    expect(
      (await device.log()).some(({ level, text }) => level === 'W' && text.includes('Unable to observe frame stats')),
    ).toBe(true);
  });

  it('JK-15 a null listener is refused, and so is removing one that was never added', async () => {
    const window = await fixture.window();
    await expect(window.addOnFrameMetricsAvailableListener(null, null)).toThrowJava('NullPointerException');
    // Up to API 28 the second is a NullPointerException until some listener has been added.
    await probes.FrameRecorder.new();
    await expect(window.removeOnFrameMetricsAvailableListener(await android.listener('FrameMetrics'))).toThrowJava(
      'IllegalArgumentException',
    );
  });

  it('JK-21 by Macrobenchmark’s definitions, a late start shows in the overrun and not in the CPU time', async () => {
    needsApi(31);
    await needs('vsync');
    const { stall, control } = await stallBench();
    const frame = await stall('BEFORE_FRAME', 2 * STALL_MS);
    const { totalMs, stagesMs, deadlineMs = Infinity } = frame;
    expect(totalMs - deadlineMs).toBeGreaterThan(STALL_MS);
    expect(stagesMs.lateStart).toBeGreaterThan(STALL_MS);
    await control.judge({
      name: 'The CPU time, in ms',
      value: totalMs - stagesMs.lateStart,
      atMost: STALL_MS,
      gross: GROSS_STALL_MS,
      during: spanOf(frame, stagesMs.lateStart),
      waitsForFrames: FRAMES_IN_FLIGHT,
    });
  });

  it('JK-22 by JankStats’ definition, a frame is janky above twice its expected time on the main thread', async () => {
    const { stall, draw, report, intervalMs, frameMs, control } = await stallBench();
    // On a slow device each frame begins late, as the main thread has waited to hand over the one before.
    const slownessMs = Math.max(0, 2 * (frameMs - intervalMs));
    await stall('DRAW', 3 * intervalMs);
    const onMainThread = (await draw(20)).map(
      ({ stagesMs: ms }) => ms.lateStart + ms.input + ms.animation + ms.layout + ms.draw + ms.sync,
    );
    await report();
    expect(onMainThread[0]).toBeGreaterThan(2 * intervalMs);
    await control.judge({
      name: 'The median time on the main thread, in ms',
      value: percentile(onMainThread, 50),
      atMost: 2 * intervalMs + slownessMs,
      gross: 10 * intervalMs + slownessMs,
      // To move the median, half of the frames have to be held up.
      unitMs: onMainThread.length / 2,
    });
  });
});

describe('Two listeners for frame metrics', () => {
  it('JK-27 each gets every frame, with the same times, or is told that it lost the report', async () => {
    const { draw, frames, intervalMs, control } = await stallBench();
    const second = await probes.FrameRecorder.new();
    await draw(10);
    const both = await poll(
      async () => [await frames(), parseUiFrames(await second.rows())],
      (lists) => new Set(lists.map((list) => list.map(timesOf).at(-1))).size === 1,
      2000,
      10,
    );
    // The first began to listen sooner, and the loss of a last report is told only with the next.
    const isShared = (frame: UiFrame): boolean => both.every((list) => list.map(timesOf).includes(timesOf(frame)));
    const [one = [], other = []] = both.map((list) =>
      list.slice(list.findIndex(isShared), list.findLastIndex(isShared) + 1),
    );
    expect(one.filter((frame) => !isShared(frame)).length).toBeLessThanOrEqual(lostIn(other));
    expect(other.filter((frame) => !isShared(frame)).length).toBeLessThanOrEqual(lostIn(one));
    await control.judge(reportsOfTen('Frames that both were told of', other, intervalMs));
  });

  it('JK-28 removing one stops its reports, and leaves the other’s', async () => {
    const { draw, intervalMs, control } = await stallBench();
    const removed = await probes.FrameRecorder.new();
    await draw(FRAMES_IN_FLIGHT);
    const heard = async (): Promise<string[]> => parseUiFrames(await removed.rows()).map(timesOf);
    expect(await poll(heard, ({ length }) => length > 0, 10_000, 10)).not.toEqual([]);
    await (await fixture.window()).removeOnFrameMetricsAvailableListener(removed);
    // Reports that were already on their way may still come.
    const earlier = (await draw(FRAMES_IN_FLIGHT)).length;
    const later = (await draw(10)).slice(earlier);
    expect((await heard()).filter((times) => later.map(timesOf).includes(times))).toEqual([]);
    await control.judge(reportsOfTen('Reports to the other', later, intervalMs));
  });
});
