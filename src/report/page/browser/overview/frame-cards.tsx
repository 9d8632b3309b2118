import type { ComponentChildren, JSX } from 'preact';
import { isLate, isStall, type TimelineFrame, type VideoStrip } from '../../../../measure/frames/timelines.js';
import { describeStages } from '../attachments/frames.js';
import { cellsOf, droppedCount, VIDEO_FAULTS } from '../attachments/video-faults.js';
import { count, duration, number } from '../format.js';
import { useFirst } from '../parts/controls.js';
import { CheckName, Icon } from '../parts/marks.js';
import { isProblem, markOf, useReport } from '../report.js';
import { checkLink } from '../route.js';
import { type Playback, type Shown, slowestTimelines, type Timeline, worstPlaybacks } from './highlights.js';

const FIRST_ROWS = 4;
const MOST_CELLS = 60;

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
          {barsOf(all).map((frame) => (
            <span class={isLate(frame) ? 'late' : undefined} style={{ height: heightOf(frame, slowest) }} />
          ))}
        </Row>
      ))}
    </Card>
  );
}

/** In a longer recording, the slowest of several frames stands for them. */
function barsOf(frames: TimelineFrame[]): TimelineFrame[] {
  const perBar = Math.ceil(frames.length / MOST_CELLS);
  return Array.from({ length: Math.ceil(frames.length / perBar) }, (_, bar) =>
    frames
      .slice(bar * perBar, (bar + 1) * perBar)
      .reduce((most, frame) => (frame.totalMs > most.totalMs ? frame : most)),
  );
}

/** By the square root, so that a stall leaves the other frames visible. */
function heightOf({ totalMs }: TimelineFrame, { totalMs: longestMs, budgetMs = 0 }: TimelineFrame): string {
  return `${100 * Math.sqrt(totalMs / Math.max(longestMs, budgetMs, 1))}%`;
}

interface CardProps extends Record<'title' | 'figure' | 'meaning' | 'foot', string> {
  more: ComponentChildren;
  children: ComponentChildren;
}

function Card({ title, figure, meaning, foot, more, children }: CardProps): JSX.Element {
  return (
    <div class="card frames">
      <div class="card-head">
        <h3>{title}</h3>
        <p class="value">
          {figure} <span class="muted">{meaning}</span>
        </p>
      </div>
      <ul>{children}</ul>
      <p class="legend foot">
        <span class="grow">{foot}</span>
        {more}
      </p>
    </div>
  );
}

interface RowProps extends Shown {
  figure: string;
  detail: string;
  children: ComponentChildren;
}

function Row({ check, name, figure, detail, children }: RowProps): JSX.Element {
  const { profiles } = useReport();
  return (
    <li>
      <a href={checkLink(check)} title={`${check.title}: ${name}`}>
        <span class="what">
          <Icon look={markOf(check)} label={markOf(check)} /> <CheckName id={check.id} title={check.title} />
        </span>
        <b>{figure}</b>
        <span class="cells">{children}</span>
        <small class="detail">{detail}</small>
        {profiles.length > 1 && <small>{check.profile}</small>}
      </a>
    </li>
  );
}
