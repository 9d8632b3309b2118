import type { JSX } from 'preact';
import type { VideoStrip } from '../../../../measure/frames/timelines.js';
import { count, number, shortList } from '../format.js';
import { cellsOf, droppedCount, VIDEO_FAULTS } from './video-faults.js';

const MOST_CELLS = 600;

export function VideoFrames({ strip }: { strip: VideoStrip }): JSX.Element {
  const perCell = Math.ceil(strip.frames / MOST_CELLS);
  const faults = VIDEO_FAULTS.filter(([key]) => strip[key].length > 0);
  const shown = `${number(strip.frames - droppedCount(strip))} of ${count(strip.frames, 'frame')} shown, at ${number(strip.fps)} fps`;
  return (
    <>
      <div class="strip" role="img" aria-label={shown}>
        {cellsOf(strip, MOST_CELLS).map(({ firstFrame, fault }) => (
          <span class={`frame ${fault?.key ?? ''}`} title={`Frame ${firstFrame}: ${fault?.words ?? 'shown'}`}>
            {fault?.sign}
          </span>
        ))}
      </div>
      <p class="legend">
        <span>
          <span class="frame" /> {shown}
          {perCell > 1 && `; a cell is ${perCell} frames`}
        </span>
        {faults.map(([key, words, sign]) => (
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
