import {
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
} from 'droidproof';
import { loggedSkips, stallBench } from '../support/stalls.js';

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

describe('Choreographer and a late frame', () => {
  it('JK-01 the skipped count is the lateness in whole intervals', async () => {
    const { stall, refreshRate, control } = await stallBench();
    const frame = await stall('BEFORE_FRAME', 700);
    const logged = Math.max(...(await loggedSkips()));
    expect(logged).toBeGreaterThanOrEqual(Math.floor(0.7 * refreshRate) - 2);
    await control.judge(() => expect(Math.abs(logged - skippedBefore(frame, refreshRate))).toBeLessThanOrEqual(1));
  });

  it('JK-02 a line is logged from 30 skipped frames, and not below', async () => {
    const { stall, intervalMs, control } = await stallBench();
    await stall('BEFORE_FRAME', 24 * intervalMs);
    const under = await loggedSkips();
    await stall('BEFORE_FRAME', 33 * intervalMs);
    const lines = (await device.log()).filter(({ tag, text }) => tag === 'Choreographer' && text.startsWith('Skipped'));
    expect(lines.at(-1)?.level).toBe('I');
    await control.judge(() => expect([under, lines.length]).toEqual([[], 1]));
  });

  it('JK-03 a stall of 200 ms loses frames and logs nothing', async () => {
    const { longest, intervalMs, control } = await gapsAround(200);
    expect(longest).toBeGreaterThanOrEqual(200 / intervalMs - 2);
    await control.judge(async () => expect(await loggedSkips()).toEqual([]));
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
    expect(longest).toBeGreaterThanOrEqual(300 / intervalMs - 2);
    await control.judge(() => {
      expect(longest).toBeLessThanOrEqual(300 / intervalMs + 4);
      expect(gaps.filter((gap) => Math.abs(gap - Math.round(gap)) > 0.25)).toEqual([]);
    });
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
    const { stall, control } = await stallBench();
    const daveys = async () =>
      (await device.log()).flatMap(({ text }) => /^Davey! duration=(\d+)ms/.exec(text)?.slice(1).map(Number) ?? []);
    await stall('BEFORE_FRAME', 400);
    const { totalMs } = await stall('BEFORE_FRAME', 800);
    const durations = await poll(daveys, (found) => found.some((ms) => ms >= 750), 3000);
    if (device.apiLevel < 30) return observe('lines', durations.length, 1);
    expect(durations.at(-1)).toBeGreaterThanOrEqual(750);
    await control.judge(() => expect(durations.map((ms) => Math.abs(ms - totalMs) < 50)).toEqual([true]));
  });
});
