import type { JSX } from 'preact';
import type { VideoStrip } from '../../../../measure/frames/timelines.js';
import { count, number, shortList } from '../format.js';

/** Worst first, as a cell shows one. */
const FAULTS = [
  ['dropped', 'dropped', '×'],
  ['torn', 'followed by a torn frame', '/'],
  ['outOfOrder', 'out of order', '<'],
  ['repeated', 'repeated', '='],
] as const;
/** In a longer clip, one cell stands for several frames. */
const MOST_CELLS = 600;

export function VideoFrames({ strip }: { strip: VideoStrip }): JSX.Element {
  const perCell = Math.ceil(strip.frames / MOST_CELLS);
  const faults = FAULTS.filter(([key]) => strip[key].length > 0).map(([key, words, sign]) => ({
    key,
    words,
    sign,
    cells: new Set(strip[key].map((frame) => Math.floor(Math.max(frame, 0) / perCell))),
  }));
  const shown = `${number(strip.frames - new Set(strip.dropped).size)} of ${count(strip.frames, 'frame')} shown, at ${number(strip.fps)} fps`;
  return (
    <>
      <div class="strip" role="img" aria-label={shown}>
        {Array.from({ length: Math.ceil(strip.frames / perCell) }, (_, cell) => {
          const fault = faults.find(({ cells }) => cells.has(cell));
          return (
            <span class={`frame ${fault?.key ?? ''}`} title={`Frame ${cell * perCell}: ${fault?.words ?? 'shown'}`}>
              {fault?.sign}
            </span>
          );
        })}
      </div>
      <p class="legend">
        <span>
          <span class="frame" /> {shown}
          {perCell > 1 && `; a cell is ${perCell} frames`}
        </span>
        {faults.map(({ key, words, sign }) => (
          <span>
            <span class={`frame ${key}`}>{sign}</span> {number(strip[key].length)} {words}:{' '}
            {shortList(ranges(strip[key]), 12)}
          </span>
        ))}
      </p>
    </>
  );
}

/** Frames in a row are joined, as in 10–29. */
function ranges(frames: readonly number[]): string[] {
  const runs: [first: number, last: number][] = [];
  for (const frame of frames) {
    const run = runs.at(-1);
    if (run?.[1] === frame - 1) run[1] = frame;
    else runs.push([frame, frame]);
  }
  return runs.map(([first, last]) => (first === last ? `${first}` : `${first}–${last}`));
}
