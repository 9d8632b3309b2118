import { type FrameTimeline, isStall, type TimelineFrame } from './timelines.js';
import { commonestStack, parseUiFrames, type UiStage } from './ui-frames.js';

/** As `droidproof frames` names them. */
const STAGE_NAMES: Record<UiStage, string> = {
  lateStart: 'main thread busy',
  input: 'input',
  animation: 'animation',
  layout: 'layout',
  draw: 'draw',
  sync: 'sync and upload',
  commands: 'draw commands',
  swap: 'swap',
};

/** From `FrameRecorder.rows()` and `StallSampler.stacks()`. Samples have no times, so the longest stall gets the stack. */
export function recordedTimeline(rows: Buffer, refreshRate: number, stacks: readonly string[] = []): FrameTimeline {
  const frames = parseUiFrames(rows).map(({ startMs, totalMs, stagesMs, deadlineMs, isFirstDraw }): TimelineFrame => ({
    startMs,
    totalMs,
    budgetMs: isFirstDraw ? undefined : (deadlineMs ?? 1000 / refreshRate),
    stagesMs: Object.fromEntries(Object.entries(STAGE_NAMES).map(([id, name]) => [name, stagesMs[id as UiStage]])),
  }));
  const [longest] = frames.filter(isStall).sort((a, b) => b.totalMs - a.totalMs);
  if (longest) longest.stack = commonestStack(stacks)?.frames;
  return { frames };
}
