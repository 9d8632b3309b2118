import type { JSX } from 'preact';
import uPlot from 'uplot';
import { inTimeOrder, isLate, isStall, type TimelineFrame } from '../../../../measure/frames/timelines.js';
import { duration, number, seconds } from '../format.js';
import { shade, write, xOf, yOf } from './annotations.js';
import { Chart, type Palette, type Plan } from './chart.js';

/** Beyond this, a straight scale would press the budget and every normal frame against the axis. */
const LOGARITHMIC_FROM_MS = 250;
const FLOOR_MS = 1;

export function FrameChart({ frames, label }: { frames: TimelineFrame[]; label: string }): JSX.Element {
  return <Chart label={label} height={190} subject={frames} plan={(palette) => planOf(frames, palette)} />;
}

/** A bar for each frame at the time when it was due, so that a time with no frames shows too. */
function planOf(frames: TimelineFrame[], palette: Palette): Plan {
  const timed = inTimeOrder(frames);
  const longest = frames.reduce((most, { totalMs, budgetMs = 0 }) => Math.max(most, totalMs, budgetMs), FLOOR_MS);
  const endMs = timed.reduce((last, { atMs, frame }) => Math.max(last, atMs + frame.totalMs), FLOOR_MS);
  const isLogarithmic = longest > LOGARITHMIC_FROM_MS;
  const floor = isLogarithmic ? FLOOR_MS : 0;
  // A place with no frame at each end lets the budget's line run past the first bar and the last.
  const margin = Math.max(endMs / 80, 16);
  const places = [undefined, ...timed, undefined];
  const times = (late: boolean): (number | null)[] =>
    places.map((place) => (place && isLate(place.frame) === late ? Math.max(place.frame.totalMs, floor * 1.1) : null));
  const budgets = [timed[0], ...timed, timed.at(-1)].map((place) => place?.frame.budgetMs || null);
  const points = { show: false };
  const bars = (fill: string): uPlot.Series => ({
    fill,
    width: 0,
    fillTo: floor,
    points,
    paths: uPlot.paths.bars?.({ size: [0.8, 20, 3] }),
  });
  const stalls = timed.filter(({ frame }) => isStall(frame));
  const shadeStalls = (chart: uPlot): void => {
    for (const { atMs, frame } of stalls) {
      const [left, top] = [xOf(chart, atMs), yOf(chart, frame.totalMs)];
      shade(chart, palette['bad-soft'], left, top, xOf(chart, atMs + frame.totalMs) - left, yOf(chart, floor) - top);
    }
  };
  const markStalls = (chart: uPlot): void => {
    let taken = -Infinity;
    for (const { atMs, frame } of stalls) {
      const [x, top] = [xOf(chart, atMs), yOf(chart, frame.totalMs)];
      if (x < chart.bbox.left || x > chart.bbox.left + chart.bbox.width) continue;
      write(chart, palette.bad, '▼', x, top + 2 * uPlot.pxRatio);
      if (x > taken + 30 * uPlot.pxRatio)
        taken = write(chart, palette.bad, duration(frame.totalMs), x, top - 10 * uPlot.pxRatio);
    }
  };
  const powersOfTen = Array.from({ length: Math.floor(Math.log10(longest)) + 1 }, (_, power) => 10 ** power);
  return {
    data: [[-margin, ...timed.map(({ atMs }) => atMs), endMs + margin], times(false), times(true), budgets],
    series: [
      {},
      bars(palette.accent),
      bars(palette.bad),
      {
        stroke: palette.text,
        width: 1,
        dash: [5, 4],
        spanGaps: true,
        points,
        paths: uPlot.paths.stepped?.({ align: 1 }),
      },
    ],
    scales: {
      x: { time: false },
      y: isLogarithmic ? { distr: 3, range: [floor, longest * 1.6] } : { range: [0, longest * 1.1] },
    },
    x: {
      space: 70,
      values: (_, ticks) => ticks.map((tick) => (tick < 0 ? '' : seconds(tick))),
    },
    y: {
      values: (_, ticks) => ticks.map(duration),
      ...(isLogarithmic && { splits: powersOfTen, filter: (_, ticks) => ticks }),
    },
    hooks: { drawAxes: [shadeStalls], draw: [markStalls] },
    describe(index) {
      const place = places[index];
      if (!place) return '';
      const { position, atMs, frame } = place;
      return `Frame ${position}, at ${number(atMs / 1000)} s: ${duration(frame.totalMs)}${isLate(frame) ? ', over budget' : ''}`;
    },
  };
}
