import {
  android,
  calibration,
  device,
  fixture,
  letPass,
  nanosToMs,
  needs,
  needsApi,
  observe,
  poll,
  probeRows,
  probes,
  skippedBefore,
  startTimingControl,
} from 'droidproof';
import {
  belowLogThreshold,
  coversStall,
  FRAMES_IN_FLIGHT,
  GROSS_STALL_MS,
  LOG_THRESHOLD,
  loggedSkips,
  ownLog,
  stallBench,
} from '../support/stalls.js';

/** The longest gap between the frames that a self-posting callback sees around a stall, and all the gaps, in intervals. */
async function gapsAround(stallMs: number) {
  const bench = await stallBench();
  const ticker = await probes.FrameTicker.new();
  await fixture.awaitFrames(5);
  await bench.stall('BEFORE_FRAME', stallMs);
  await fixture.awaitFrames(5);
  const times = probeRows(await ticker.rows(), 1).map(([time = 0]) => nanosToMs(time));
  const gaps = times.slice(1).map((time, index) => (time - (times[index] ?? 0)) / bench.intervalMs);
  return { ...bench, gaps, longest: Math.max(...gaps) };
}

/** Posts numbered frame callbacks and removes some, in one go. Gives their runs, a few frames after `awaited` has run. */
async function runsOf(posts: [number: number, delayMs: number][], removed: number[], awaited: number) {
  await needs('vsync');
  const callbacks = await probes.FrameCallbacks.new();
  const [numbers, delays] = [posts.map(([number]) => number), posts.map(([, delayMs]) => delayMs)];
  await callbacks.on('main').postAndRemove(numbers, delays, removed);
  const read = async () =>
    probeRows(await callbacks.rows(), 3).map(([number = 0, frameNanos = 0, after = 0]) => ({
      number,
      frameNanos,
      afterMs: nanosToMs(after),
    }));
  // Nothing else asks for a frame meanwhile, so a delayed callback has to get one for itself.
  const soFar = await poll(read, (runs) => runs.some(({ number }) => number === awaited), 10_000, 10);
  expect(soFar.map(({ number }) => number)).toContain(awaited);
  await fixture.awaitFrames(2);
  return read();
}

describe('Choreographer and a late frame', () => {
  it('JK-01 the skipped count is the lateness in whole intervals', async () => {
    const { stall, refreshRate, intervalMs, control } = await stallBench();
    const frame = await stall('BEFORE_FRAME', 700);
    const logged = Math.max(0, ...(await loggedSkips()));
    await control.judge(coversStall('Skipped frames in the log', logged, 700, intervalMs), {
      name: 'Frames between the log’s count and the frame’s lateness',
      value: Math.abs(logged - skippedBefore(frame, refreshRate)),
      atMost: 1,
      gross: 350 / intervalMs,
      unitMs: intervalMs,
    });
  });

  it('JK-02 a line is logged from 30 skipped frames, and not below', async () => {
    const { stall, refreshRate, intervalMs, control } = await stallBench();
    await stall('BEFORE_FRAME', 24 * intervalMs);
    const under = await loggedSkips();
    const skipped = skippedBefore(await stall('BEFORE_FRAME', 33 * intervalMs), refreshRate);
    const lines = (await ownLog()).filter(({ tag, text }) => tag === 'Choreographer' && text.startsWith('Skipped'));
    const counts = await loggedSkips();
    expect(counts.filter((count) => count < LOG_THRESHOLD)).toEqual([]);
    const line = lines.slice(under.length).at(-1);
    // Frame metrics read the clock a moment after Choreographer does, so they may count one more.
    if (line || skipped > LOG_THRESHOLD) expect(line?.level).toBe('I');
    await control.judge(
      {
        name: 'Frames skipped by the longer stall',
        value: counts.slice(under.length).at(-1) ?? skipped - 1,
        atLeast: LOG_THRESHOLD,
        gross: LOG_THRESHOLD / 2,
        unitMs: intervalMs,
        waitsForFrames: 1,
      },
      belowLogThreshold('Skipped frames in any other line', [...under, ...counts.slice(0, -1)], intervalMs),
    );
  });

  it('JK-03 a stall of 200 ms loses frames and logs nothing', async () => {
    const { longest, intervalMs, control } = await gapsAround(200);
    const counts = await loggedSkips();
    expect(counts.filter((count) => count < LOG_THRESHOLD)).toEqual([]);
    await control.judge(
      coversStall('The longest gap, in intervals', longest, 200, intervalMs),
      belowLogThreshold('Skipped frames in the log', counts, intervalMs),
    );
  });

  it('JK-04 the threshold’s property is read when the class loads, which may be in the zygote', async () => {
    await needs('zygote');
    const property = 'debug.choreographer.skipwarning';
    const original = (await device.shell('getprop', property)).output.trim();
    const logsAShortStall = async (): Promise<boolean> => {
      const { stall, intervalMs } = await stallBench();
      await stall('BEFORE_FRAME', 12 * intervalMs);
      return (await loggedSkips()).some((count) => count < 30);
    };
    try {
      await device.shell('setprop', property, '5');
      expect(await logsAShortStall()).toBe(false);
      await device.restartFixture();
      observe('a new process logs 12 skipped frames', await logsAShortStall(), false);
    } finally {
      await device.shell('setprop', property, original);
      await device.restartFixture();
    }
  });

  it('JK-06 a stall with no frame requested logs nothing', async () => {
    const { view, draw } = await stallBench();
    // Lets the last frame callback of the set-up pass.
    await letPass(100);
    await view.stall('IDLE', 700);
    await draw(2);
    expect((await loggedSkips()).filter((count) => count >= 35)).toEqual([]);
  });

  it('JK-08 frame times are whole intervals apart, and the longest gap is the stall', async () => {
    await needs('vsync');
    const { gaps, longest, intervalMs, control } = await gapsAround(300);
    const intervals = 300 / intervalMs;
    await control.judge(
      coversStall('The longest gap, in intervals', longest, 300, intervalMs),
      {
        name: 'The longest gap, in intervals',
        value: longest,
        atMost: intervals + 4,
        gross: GROSS_STALL_MS / intervalMs,
        unitMs: intervalMs,
        waitsForFrames: FRAMES_IN_FLIGHT,
      },
      {
        name: 'Gaps that are over a quarter of an interval from a whole number',
        value: gaps.filter((gap) => Math.abs(gap - Math.round(gap)) > 0.25).length,
        atMost: 0,
        gross: gaps.length / 2,
        unitMs: intervalMs / 4,
      },
    );
  });

  it('JK-09 a stall of over 5 s with input waiting raises an ANR (only observed)', async () => {
    await needs('system-server');
    const { view } = await stallBench();
    const [left, top] = await (await fixture.stage()).origin();
    try {
      // The system may kill the process, or the tap's command, along the way.
      await Promise.allSettled([view.stall('IDLE', 9000), device.shell('input', 'tap', `${left + 10}`, `${top + 10}`)]);
    } finally {
      // This also closes the dialog.
      await letPass(3000);
      await device.restartFixture();
    }
    const isReported = async () =>
      (await device.wholeLog()).some(({ text }) => text.startsWith('ANR in dev.droidproof.fixture'));
    observe('an ANR is reported', await poll(isReported, Boolean, 10_000, 500), true);
  });

  it('JK-20 a frame of 700 ms or more gets a Davey line (only observed before API 30)', async () => {
    needsApi(28);
    await needs('slow-frame-log');
    const { stall, control } = await stallBench();
    const daveys = async () =>
      (await ownLog()).flatMap(({ text }) => /^Davey! duration=(\d+)ms/.exec(text)?.slice(1).map(Number) ?? []);
    await stall('BEFORE_FRAME', 400);
    const { totalMs } = await stall('BEFORE_FRAME', 800);
    const durations = await poll(daveys, (found) => found.some((ms) => ms >= 750), 3000);
    if (device.apiLevel < 30) return observe('lines', durations.length, 1);
    const [last = 0, ...others] = durations.toReversed();
    expect(Math.min(last, ...others)).toBeGreaterThanOrEqual(700);
    await control.judge(
      { name: 'The line’s duration, in ms', value: last, atLeast: 750, gross: 700 },
      { name: 'Its distance from the frame’s own, in ms', value: Math.abs(last - totalMs), atMost: 50, gross: 400 },
      {
        name: 'The duration in any other line, in ms',
        value: Math.max(0, ...others),
        atMost: 699,
        gross: GROSS_STALL_MS,
        waitsForFrames: FRAMES_IN_FLIGHT,
      },
    );
  });
});

describe('Choreographer’s frame callbacks', () => {
  it('JK-23 a callback runs once for each posting, and those posted together share a frame, in order', async () => {
    // prettier-ignore
    const runs = await runsOf([[1, 0], [2, 0], [1, 0], [3, 0]], [], 3);
    expect(runs.map(({ number }) => number)).toEqual([1, 2, 1, 3]);
    expect(new Set(runs.map(({ frameNanos }) => frameNanos)).size).toBe(1);
  });

  it('JK-24 removing a callback cancels all its postings, delayed or not, and no other’s', async () => {
    // prettier-ignore
    const runs = await runsOf([[1, 0], [2, 0], [1, 0], [1, 30], [3, 30], [4, 60]], [1, 3, 9], 4);
    expect(runs.map(({ number }) => number)).toEqual([2, 4]);
  });

  it('JK-25 a delayed callback waits out its delay, and then gets a frame on an idle screen', async () => {
    await calibration();
    const control = await startTimingControl();
    // prettier-ignore
    const runs = await runsOf([[1, 150], [2, 0]], [], 1);
    const afterMs = runs.find(({ number }) => number === 1)?.afterMs ?? NaN;
    expect(runs.map(({ number }) => number).toSorted()).toEqual([1, 2]);
    // The delay is counted in whole milliseconds.
    expect(afterMs).toBeGreaterThan(149);
    await control.judge({
      name: 'The wait beyond the delay, in ms',
      value: afterMs - 150,
      atMost: 100,
      gross: GROSS_STALL_MS,
      waitsForFrames: FRAMES_IN_FLIGHT,
    });
  });

  it('JK-26 a null callback is refused, and a thread with no looper has no Choreographer', async () => {
    await expect(android.Choreographer.getInstance()).toThrowJava('IllegalStateException');
    const choreographer = await android.Choreographer.on('main').getInstance();
    await expect(choreographer.postFrameCallback(null)).toThrowJava('IllegalArgumentException');
    await expect(choreographer.postFrameCallbackDelayed(null, 10)).toThrowJava('IllegalArgumentException');
    await expect(choreographer.removeFrameCallback(null)).toThrowJava('IllegalArgumentException');
  });
});
