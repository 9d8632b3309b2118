import type { JSX } from 'preact';
import uPlot from 'uplot';
import type { BufferingTimeline, MediaPoint } from '../../../../measure/media/buffering.js';
import { count, duration, number } from '../format.js';
import { markMoment, shade, write, xOf } from './annotations.js';
import { Chart, type Palette, type Plan } from './chart.js';

export function BufferingChart({ timeline }: { timeline: BufferingTimeline }): JSX.Element {
  const { downloaded, played, stalls } = timeline;
  if (downloaded.length + played.length === 0) return <p class="unavailable">Nothing was downloaded or played.</p>;
  const stalledMs = stalls.reduce((sum, { fromMs, toMs }) => sum + toMs - fromMs, 0);
  const summary = stalls.length > 0 ? `${count(stalls.length, 'stall')}, ${duration(stalledMs)} in all` : 'No stalls';
  return (
    <>
      <Chart
        label={`The download and the playback against time. ${summary}`}
        height={220}
        subject={timeline}
        plan={(palette) => planOf(timeline, palette)}
      />
      <p class="legend">
        <span>Seconds of the clip, against real time</span>
        <span>
          <span class="key" /> downloaded
        </span>
        <span>
          <span class="key dashed" /> played
        </span>
        <span>{summary}</span>
      </p>
    </>
  );
}

function planOf({ downloaded, played, stalls, preparedMs }: BufferingTimeline, palette: Palette): Plan {
  const origin = [...downloaded, ...played].reduce((first, { timeMs }) => Math.min(first, timeMs), preparedMs);
  const seconds = (timeMs: number): number => (timeMs - origin) / 1000;
  const table = (points: MediaPoint[]): uPlot.AlignedData => {
    const sorted = points.toSorted((a, b) => a.timeMs - b.timeMs);
    return [sorted.map(({ timeMs }) => seconds(timeMs)), sorted.map(({ mediaMs }) => mediaMs / 1000)];
  };
  const data = uPlot.join([table(downloaded), table(played)]);
  const drawEvents = (chart: uPlot): void => {
    const { top, height } = chart.bbox;
    for (const { fromMs, toMs } of stalls) {
      const [left, right] = [xOf(chart, seconds(fromMs)), xOf(chart, seconds(toMs))];
      shade(chart, palette['bad-soft'], left, top, right - left, height);
      write(chart, palette.bad, `stalled ${duration(toMs - fromMs)}`, (left + right) / 2, top);
    }
    markMoment(chart, palette.muted, seconds(preparedMs), 'prepared');
  };
  const line = { width: 2, spanGaps: true, points: { show: false } };
  const inSeconds: uPlot.Axis = { values: (_, ticks) => ticks.map((tick) => `${number(tick)} s`) };
  const latest = (series: number, index: number): string =>
    number([...(data[series] ?? [])].findLast((value, at) => at <= index && typeof value === 'number') ?? 0);
  return {
    data,
    series: [
      {},
      { ...line, stroke: palette.accent, paths: uPlot.paths.stepped?.({ align: 1 }) },
      { ...line, stroke: palette.text, dash: [6, 4] },
    ],
    scales: { x: { time: false } },
    x: inSeconds,
    y: inSeconds,
    hooks: { drawAxes: [drawEvents] },
    describe: (index) => `At ${latest(0, index)} s: ${latest(1, index)} s downloaded, ${latest(2, index)} s played`,
  };
}
