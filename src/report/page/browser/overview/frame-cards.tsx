import type { JSX } from 'preact';
import { isLate, isStall, type TimelineFrame, type VideoStrip } from '../../../../measure/frames/timelines.js';
import { describeStages } from '../attachments/frames.js';
import { cellsOf, droppedCount, VIDEO_FAULTS } from '../attachments/video-faults.js';
import { count, duration, number } from '../format.js';
import { useFirst } from '../parts/controls.js';
import { isProblem } from '../report.js';
import { Card, FIRST_ROWS, inCells, MOST_CELLS, Row } from './card.js';
import { type Playback, slowestOf, slowestTimelines, type Timeline, worstPlaybacks } from './highlights.js';

export function VideoCard({ playbacks }: { playbacks: Playback[] }): JSX.Element {
  const [shown, more] = useFirst(worstPlaybacks(playbacks), FIRST_ROWS);
  const total = (amountOf: (strip: VideoStrip) => number): number =>
    playbacks.reduce((sum, { strip }) => sum + amountOf(strip), 0);
  const [frames, dropped] = [total((strip) => strip.frames), total(droppedCount)];
  const hasPassedDrops = shown.some(({ check, strip }) => !isProblem(check) && strip.dropped.length > 0);
  const others = VIDEO_FAULTS.flatMap(([key, words]) => {
    const amount = key === 'dropped' ? 0 : total((strip) => strip[key].length);
    return amount > 0 ? `${number(amount)} ${words}` : [];
  });
  return (
    <Card
      title="Video frames"
      figure={`${number(frames - dropped)} of ${number(frames)}`}
      meaning={`shown, ${[`${number(dropped)} dropped`, ...others].join(', ')}`}
      foot={`In ${count(playbacks.length, 'playback')}. Each row is a check's worst.${hasPassedDrops ? ' A check may allow drops.' : ''}`}
      more={more}
    >
      {shown.map(({ strip, ...row }) => (
        <Row
          {...row}
          figure={`${number(strip.frames - droppedCount(strip))} of ${number(strip.frames)}`}
          detail={`${number(strip.fps)} fps`}
        >
          {cellsOf(strip, MOST_CELLS).map(({ fault }) => (
            <span class={fault?.key} />
          ))}
        </Row>
      ))}
    </Card>
  );
}

export function UiFramesCard({ timelines }: { timelines: Timeline[] }): JSX.Element {
  const [shown, more] = useFirst(slowestTimelines(timelines), FIRST_ROWS);
  const frames = timelines.flatMap((timeline) => timeline.frames);
  const judged = frames.filter(({ budgetMs }) => budgetMs !== undefined);
  const late = judged.filter(isLate).length;
  const hasPassedStall = shown.some(({ check, slowest }) => !isProblem(check) && isStall(slowest));
  return (
    <Card
      title="The slowest UI frames"
      figure={judged.length > 0 ? `${number(judged.length - late)} of ${number(judged.length)}` : number(frames.length)}
      meaning={judged.length > 0 ? `within budget, ${number(late)} over` : 'with no budget to judge them by'}
      foot={`In ${count(timelines.length, 'recording')}.${hasPassedStall ? ' A check may stall a frame on purpose.' : ''}`}
      more={more}
    >
      {shown.map(({ frames: all, slowest, ...row }) => (
        <Row {...row} figure={duration(slowest.totalMs)} detail={describeStages(slowest, 1)}>
          {inCells(all)
            .map(slowestOf)
            .map((frame) => (
              <span class={isLate(frame) ? 'late' : undefined} style={{ height: heightOf(frame, slowest) }} />
            ))}
        </Row>
      ))}
    </Card>
  );
}

/** By the square root, so that a stall leaves the other frames visible. */
function heightOf({ totalMs }: TimelineFrame, { totalMs: longestMs, budgetMs = 0 }: TimelineFrame): string {
  return `${100 * Math.sqrt(totalMs / Math.max(longestMs, budgetMs, 1))}%`;
}
