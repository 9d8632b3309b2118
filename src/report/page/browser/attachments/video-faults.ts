import type { VideoStrip } from '../../../../measure/frames/timelines.js';

/** Worst first, as a cell shows one. */
export const VIDEO_FAULTS = [
  ['dropped', 'dropped', '×'],
  ['torn', 'followed by a torn frame', '/'],
  ['outOfOrder', 'out of order', '<'],
  ['repeated', 'repeated', '='],
] as const;

export interface VideoCell {
  firstFrame: number;
  fault?: { key: string; words: string; sign: string };
}

export function droppedCount({ dropped }: VideoStrip): number {
  return new Set(dropped).size;
}

/** In a longer clip, one cell stands for several frames. */
export function cellsOf(strip: VideoStrip, mostCells: number): VideoCell[] {
  const perCell = Math.ceil(strip.frames / mostCells);
  const faults = VIDEO_FAULTS.map(([key, words, sign]) => {
    const cells = new Set(strip[key].map((frame) => Math.floor(Math.max(frame, 0) / perCell)));
    return { key, words, sign, cells };
  });
  return Array.from({ length: Math.ceil(strip.frames / perCell) }, (_, cell) => ({
    firstFrame: cell * perCell,
    fault: faults.find(({ cells }) => cells.has(cell)),
  }));
}
