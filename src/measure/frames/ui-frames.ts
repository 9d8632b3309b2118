import { nanosToMs, probeRows } from '../probe-rows.js';

/** The stages of a frame in the order of FrameMetrics' ids, with what it means when one takes the time. */
const STAGES = {
  lateStart: 'waiting for the main thread, which was busy with something else',
  input: 'handling input',
  animation: 'running animation callbacks',
  layout: 'measuring and laying out views',
  draw: 'recording what the views draw',
  sync: 'handing the frame to the render thread',
  commands: 'rendering',
  swap: 'handing the buffer to the display',
} as const;

export type UiStage = keyof typeof STAGES;

/** One frame of a window, from Android's FrameMetrics. */
export interface UiFrame {
  /** The time of the vsync that it was meant for. From API 26. */
  startMs?: number;
  /** From the vsync that it was meant for until it was done. */
  totalMs: number;
  stagesMs: Record<UiStage, number>;
  /** How long it was allowed. From API 31. */
  deadlineMs?: number;
  /** The first frame of a window, which is expected to be slow. */
  isFirstDraw: boolean;
  /** Reports lost before this one because the recorder fell behind. They are not dropped frames. */
  lostReports: number;
}

const [TOTAL_DURATION, FIRST_DRAW, INTENDED_VSYNC, DEADLINE, LOST_REPORTS] = [8, 9, 10, 13, 14];

/** From `FrameRecorder.rows()`. */
export function parseUiFrames(bytes: Buffer): UiFrame[] {
  return probeRows(bytes, LOST_REPORTS + 1).map((row) => {
    const ms = (id: number): number => nanosToMs(row[id] ?? 0);
    const totalMs = ms(TOTAL_DURATION);
    // A stage is the difference of two times, and a renderer that never set one of them gives nonsense.
    const stageMs = (id: number): number => (ms(id) >= 0 && ms(id) <= totalMs ? ms(id) : 0);
    return {
      startMs: ms(INTENDED_VSYNC) > 0 ? ms(INTENDED_VSYNC) : undefined,
      totalMs,
      stagesMs: Object.fromEntries(Object.keys(STAGES).map((stage, id) => [stage, stageMs(id)])) as UiFrame['stagesMs'],
      deadlineMs: ms(DEADLINE) > 0 ? ms(DEADLINE) : undefined,
      isFirstDraw: row[FIRST_DRAW] === 1,
      lostReports: row[LOST_REPORTS] ?? 0,
    };
  });
}

/** The vsyncs that passed before the frame began, counted as Choreographer counts them. */
export function skippedBefore({ stagesMs }: UiFrame, refreshRate: number): number {
  return Math.max(Math.floor((stagesMs.lateStart * refreshRate) / 1000), 0);
}

/** By the frame's own deadline where Android gives one, and otherwise by the display's interval. */
export function isJanky({ totalMs, deadlineMs, isFirstDraw }: UiFrame, refreshRate: number): boolean {
  return !isFirstDraw && totalMs >= (deadlineMs ?? 1000 / refreshRate);
}

/** Where a frame's time went, and what the main thread was doing if `StallSampler` caught it. */
export function explainUiFrame({ totalMs, stagesMs }: UiFrame, stacks: readonly string[] = []): string {
  const [stage, ms] = (Object.entries(stagesMs) as [UiStage, number][]).reduce((a, b) => (b[1] > a[1] ? b : a));
  const where = `The frame took ${totalMs.toFixed(0)} ms, ${ms.toFixed(0)} ms of them ${STAGES[stage]}.`;
  const stack = commonestStack(stacks);
  if (!stack) return where;
  const heading = `In ${stack.count} of ${stacks.length} samples during the stall, the main thread was at:`;
  return [where, heading, ...stack.frames.map((frame) => `  ${frame}`)].join('\n');
}

/** The stack that was sampled most often, without the frames that the host device's instrumentation adds. */
export function commonestStack(stacks: readonly string[]): { frames: string[]; count: number } | undefined {
  const counts = new Map<string, number>();
  for (const stack of stacks) counts.set(stack, (counts.get(stack) ?? 0) + 1);
  const [stack, count] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [];
  if (stack === undefined || count === undefined) return undefined;
  const frames = stack
    .trim()
    .split('\n')
    .filter((frame) => !/\$\$robo\$\$|^org\.robolectric\.|^java\.lang\.invoke\./.test(frame))
    .map((frame) => frame.replace(/:-\d+\)$/, ')'));
  return { frames, count };
}
