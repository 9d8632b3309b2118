import type { JSX } from 'preact';
import {
  type FrameTimeline,
  inTimeOrder,
  isLate,
  isStall,
  STALL_MS,
  type TimelineFrame,
} from '../../../../measure/frames/timelines.js';
import { FrameChart } from '../charts/frame-chart.js';
import { count, duration, number } from '../format.js';
import { Fold, Text } from '../parts/controls.js';
import { Table } from '../parts/table.js';
import { useReport } from '../report.js';

const SLOWEST_LISTED = 5;

export function Frames({ timeline: { frames } }: { timeline: FrameTimeline }): JSX.Element {
  const { trace } = useReport();
  if (frames.length === 0) return <p class="unavailable">No frames were recorded.</p>;
  const numbered = inTimeOrder(frames).map(({ frame, ...place }) => ({ ...frame, ...place }));
  const late = numbered.filter(isLate).sort((a, b) => b.totalMs - a.totalMs);
  const isJudged = frames.some(({ budgetMs }) => budgetMs !== undefined);
  const stalls = late.filter(isStall).length;
  const slowest = late.slice(0, SLOWEST_LISTED);
  const summary = `${count(frames.length, 'frame')}, ${isJudged ? `${number(late.length)} over budget` : 'with no budget to judge them by'}`;
  return (
    <>
      <FrameChart frames={frames} label={summary} />
      <p class="legend">
        <span>{summary}</span>
        {frames.some(({ startMs }) => startMs === undefined) && (
          <span>Laid end to end, as they have no start times</span>
        )}
        {isJudged && (
          <span>
            <span class="key dashed" /> budget
          </span>
        )}
        {stalls > 0 && (
          <span>
            <span class="failed">▼</span> {count(stalls, 'stall')} of {STALL_MS} ms or more, shaded while{' '}
            {stalls === 1 ? 'it lasts' : 'they last'}
          </span>
        )}
        {trace && (
          <span class="hint">
            For Perfetto:{' '}
            <a href={`./${trace}`} download>
              {trace}
            </a>
          </span>
        )}
      </p>
      {slowest.length > 0 && (
        <Fold summary="The slowest frames" isOpen={stalls > 0}>
          <Table
            headings={['Frame', 'At', 'Took', 'Budget', 'Where the time went']}
            rows={slowest.map((frame) => [
              frame.position,
              `${number(frame.atMs / 1000)} s`,
              duration(frame.totalMs),
              duration(frame.budgetMs ?? 0),
              describeStages(frame),
            ])}
          />
        </Fold>
      )}
      {numbered.map(
        ({ position, stack }) =>
          stack && (
            <Fold summary={`The main thread during frame ${position}`} isOpen>
              <Text label="Stack of the main thread">{stack.join('\n')}</Text>
            </Fold>
          ),
      )}
    </>
  );
}

/** The stages that took a twentieth of the frame or more, longest first. */
export function describeStages({ stagesMs = {}, totalMs }: TimelineFrame, most?: number): string {
  const stages = Object.entries(stagesMs).filter(([, ms]) => ms >= totalMs / 20);
  return (
    stages
      .sort((a, b) => b[1] - a[1])
      .slice(0, most)
      .map(([stage, ms]) => `${stage} ${duration(ms)}`)
      .join(', ') || 'not known'
  );
}
