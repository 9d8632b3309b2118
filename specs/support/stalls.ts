import {
  attachFrames,
  calibration,
  device,
  fixture,
  type FrameRecorder,
  frameTimelineOf,
  type LogLine,
  needs,
  parseUiFrames,
  poll,
  probes,
  skippedFrames,
  type Span,
  type StallPoint,
  type StallView,
  startTimingControl,
  type Timing,
  type TimingControl,
  type UiFrame,
} from 'droidproof';

/** Choreographer logs a late frame from this many skipped. */
export const LOG_THRESHOLD = 30;
/** A stall that nobody ordered fails from this length on any machine. */
export const GROSS_STALL_MS = 2000;

/** A frame can be held up by the two before it, and then takes its own time. */
export const FRAMES_IN_FLIGHT = 3;

export interface Bench {
  view: StallView;
  recorder: FrameRecorder;
  control: TimingControl;
  refreshRate: number;
  intervalMs: number;
  /** How long a frame takes on this device. */
  frameMs: number;
  frames: () => Promise<UiFrame[]>;
  /** Puts the frames recorded so far in the report. */
  report: () => Promise<void>;
  /** Draws that many frames in a row, and returns every frame recorded so far. */
  draw: (count: number) => Promise<UiFrame[]>;
  /** Holds up a frame, and returns its metrics. */
  stall: (point: Exclude<StallPoint, 'IDLE'>, ms: number) => Promise<UiFrame>;
}

/** A view that stalls to order, on a screen that has come to rest, with its frames being recorded. */
export async function stallBench(): Promise<Bench> {
  await needs('frame-reports');
  const { frameMs } = await calibration();
  const view = await probes.StallView.new();
  await (await fixture.stage()).show(view, 200, 200);
  await fixture.awaitFrames(3);
  const [recorder, control, refreshRate] = [
    await probes.FrameRecorder.new(),
    await startTimingControl(),
    await fixture.refreshRate(),
  ];
  const frames = async (): Promise<UiFrame[]> => parseUiFrames(await recorder.rows());
  return {
    view,
    recorder,
    control,
    refreshRate,
    intervalMs: 1000 / refreshRate,
    frameMs,
    frames,
    report: async () => attachFrames('UI frames', await frameTimelineOf(recorder)),
    async draw(count) {
      const [drawn, recorded] = [await view.framesDrawn(), (await frames()).length];
      await view.drawFrames(count);
      await fixture.awaitFrames(count);
      await poll(
        () => view.framesDrawn(),
        (now) => now >= drawn + count,
        15_000,
      );
      return poll(frames, (all) => all.length >= recorded + count, 1000 + FRAMES_IN_FLIGHT * frameMs, 10);
    },
    async stall(point, ms) {
      const recorded = (await frames()).length;
      await view.stall(point, Math.round(ms));
      const [frame] = await poll(
        async () => (await frames()).slice(recorded),
        (fresh) => fresh.length > 0,
        ms + 10_000,
        10,
      );
      if (!frame) throw new Error('The stalled frame was never reported.');
      return frame;
    },
  };
}

/** What the fixture has logged in this check, leaving out the calibration and all before it. */
export async function ownLog(): Promise<LogLine[]> {
  const lines = await device.log();
  return lines.slice(lines.findLastIndex(({ text }) => text === 'The pace has been measured') + 1);
}

/** The counts in the "Skipped N frames" lines of this check. */
export async function loggedSkips(): Promise<number[]> {
  return skippedFrames(await ownLog());
}

/** When a frame was under way, leaving out that much of its beginning. Unknown before API 26. */
export function spanOf({ startMs, totalMs }: UiFrame, afterMs = 0): Span | undefined {
  return startMs === undefined ? undefined : { fromMs: startMs + afterMs, toMs: startMs + totalMs };
}

/** The longest of some stalls, in skipped frames, which should all be too short to be logged. */
export function belowLogThreshold(name: string, skipped: number[], intervalMs: number): Timing {
  const [value, gross] = [Math.max(0, ...skipped), GROSS_STALL_MS / intervalMs];
  return { name, value, atMost: LOG_THRESHOLD - 1, gross, unitMs: intervalMs, waitsForFrames: FRAMES_IN_FLIGHT };
}

/**
 * The frames skipped in a stall to order. They count from the first vsync after the request, which on a device has to
 * reach SurfaceFlinger, so a busy or slow machine makes them fewer.
 */
export function coversStall(name: string, skipped: number, stallMs: number, intervalMs: number): Timing {
  const intervals = stallMs / intervalMs;
  return {
    name,
    value: skipped,
    atLeast: Math.round(intervals) - 2,
    gross: intervals / 3,
    unitMs: intervalMs,
    waitsForFrames: 1,
  };
}
