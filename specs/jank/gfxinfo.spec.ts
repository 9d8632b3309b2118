import {
  attach,
  device,
  fixture,
  needs,
  needsApi,
  parseGfxinfo,
  poll,
  type ProcessFrames,
  type Timing,
  type UiFrame,
} from 'droidproof';
import { jankyInExcess, unreported } from '../support/frame-counts.js';
import { type Bench, stallBench } from '../support/stalls.js';

const FIXTURE = 'dev.droidproof.fixture';
const STALL_MS = 200;
const STALLS = 3;
const QUICK_FRAMES_EACH = 8;
const CATCH_UP_MS = 5000;

interface Dump {
  text: string;
  frames: ProcessFrames;
  /** What the app had recorded by then. */
  recorded: UiFrame[];
}

/** A bench whose recorder and whose gfxinfo counters start from the same frame. */
async function benchWithCounters(): Promise<Bench> {
  await needs('gfxinfo');
  const bench = await stallBench();
  // A frame is counted when it ends, which from API 31 is when the GPU is done. One that ends during the reset could
  // be on either side of it.
  const reset = async (): Promise<{ before: number; after: number }> => {
    const before = (await bench.frames()).length;
    await device.shell('dumpsys', 'gfxinfo', FIXTURE, 'reset');
    await fixture.awaitFrames(1);
    return { before, after: (await bench.frames()).length };
  };
  const { after: earlier } = await poll(reset, ({ before, after }) => before === after, CATCH_UP_MS);
  return { ...bench, frames: async () => (await bench.frames()).slice(earlier) };
}

function histogramTotal(text: string): number {
  const buckets = [...(/^HISTOGRAM:.*/m.exec(text)?.[0] ?? '').matchAll(/=(\d+)/g)];
  return buckets.reduce((sum, [, count]) => sum + Number(count), 0);
}

/** The dump, once it and the recorder have caught up with each other. From API 31 a frame can end in mid-dump. */
async function dumpOf(bench: Bench): Promise<Dump> {
  await fixture.awaitFrames(3);
  const pid = await device.pid();
  const take = async (): Promise<Dump> => {
    const { output: text } = await device.shell('dumpsys', 'gfxinfo', FIXTURE, 'framestats');
    const frames = parseGfxinfo(text).find((process) => process.pid === pid);
    if (!frames) throw new Error(`dumpsys gfxinfo does not show the fixture:\n${text}`);
    return { text, frames, recorded: await bench.frames() };
  };
  const isSettled = ({ text, frames, recorded }: Dump): boolean =>
    [histogramTotal(text), recorded.length + unreported(recorded)].every((count) => count === frames.summary?.total);
  const dump = await poll(take, isSettled, CATCH_UP_MS);
  await attach('gfxinfo', dump.text);
  return dump;
}

/** Quick frames, with a few stalled ones among them. */
async function drawWithStalls(bench: Bench): Promise<void> {
  for (let count = 0; count < STALLS; count++) {
    await bench.stall('DRAW', STALL_MS);
    await bench.draw(QUICK_FRAMES_EACH);
  }
  await bench.report();
}

/** A count of gfxinfo's that may be that far above the app's. Being out by half of the quick frames is gross. */
function excessOf(name: string, value: number, atMost: number, { intervalMs }: Bench): Timing {
  return { name, value, atMost, gross: (STALLS * QUICK_FRAMES_EACH) / 2, unitMs: intervalMs };
}

function counter({ text }: Dump, label: string): number {
  return Number(new RegExp(`^Number ${label}: (\\d+)`, 'm').exec(text)?.[1]);
}

describe('dumpsys gfxinfo', () => {
  it('JK-16 by the older rule, a frame is janky when it takes longer than an interval', async () => {
    needsApi(26);
    const bench = await benchWithCounters();
    await drawWithStalls(bench);
    const { frames, recorded } = await dumpOf(bench);
    const { summary } = frames;
    const janky = summary?.jankyLegacy ?? summary?.janky;
    const excess = jankyInExcess(janky, recorded, ({ totalMs }) => totalMs > bench.intervalMs);
    expect(janky).toBeGreaterThanOrEqual(STALLS);
    // Android excuses some time spent waiting for a buffer, so it may count fewer, but never more.
    await bench.control.judge(excessOf('Janky frames beyond the long ones', excess, 0, bench));
  });

  it('JK-17 by the newer rule, a frame is janky when it misses its deadline, and the older count stays', async () => {
    needsApi(31);
    const bench = await benchWithCounters();
    await drawWithStalls(bench);
    const { frames, recorded } = await dumpOf(bench);
    const { summary } = frames;
    // Android judges by the GPU's end, and a frame ends with that or with its swap, whichever is later.
    const excess = jankyInExcess(summary?.janky, recorded, ({ totalMs, deadlineMs = 0 }) => totalMs >= deadlineMs);
    expect(summary?.jankyLegacy).toBeGreaterThanOrEqual(STALLS);
    expect(summary?.janky).toBeGreaterThanOrEqual(STALLS);
    await bench.control.judge(excessOf('Janky frames beyond the late ones', excess, 0, bench));
  });

  it('JK-18 a late start counts as a missed vsync, and a slow onDraw as a slow UI thread', async () => {
    needsApi(26);
    const bench = await benchWithCounters();
    await bench.stall('DRAW', STALL_MS);
    const afterDraw = await dumpOf(bench);
    await bench.stall('BEFORE_FRAME', STALL_MS);
    const afterBoth = await dumpOf(bench);
    expect(counter(afterDraw, 'Slow UI thread')).toBeGreaterThanOrEqual(1);
    expect(counter(afterBoth, 'Missed Vsync')).toBeGreaterThan(counter(afterDraw, 'Missed Vsync'));
  });

  it('JK-19 its total, percentiles, histogram and rows agree with the frames that the app recorded', async () => {
    const bench = await benchWithCounters();
    await drawWithStalls(bench);
    const { text, frames, recorded } = await dumpOf(bench);
    const { total, p50Ms, p90Ms, p95Ms, p99Ms } = frames.summary ?? {};
    const percentiles = [p50Ms, p90Ms, p95Ms, p99Ms].map(Number);
    const worstRow = Math.max(...frames.windows.map(({ worstMs }) => worstMs ?? 0));

    expect(histogramTotal(text)).toBe(total);
    expect(percentiles).toEqual(percentiles.toSorted((a, b) => a - b));
    expect(p99Ms).toBeGreaterThanOrEqual(STALL_MS);
    // From API 31 both end when the GPU does, but may be read before and after that time is filled in.
    const apartMs = Math.abs(worstRow - Math.max(...recorded.map(({ totalMs }) => totalMs)));
    const drawn = recorded.length + unreported(recorded);
    await bench.control.judge(
      {
        name: 'The distance between the two worst frames, in ms',
        value: apartMs,
        atMost: bench.intervalMs,
        gross: STALL_MS,
      },
      excessOf('Frames between the two totals', Math.abs(Number(total) - drawn), 1, bench),
    );
  });
});
