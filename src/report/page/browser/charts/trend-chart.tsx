import type { JSX } from 'preact';
import type uPlot from 'uplot';
import type { RunStamp } from '../../../../regression/comparison.js';
import type { MetricTrend } from '../../../../regression/trends.js';
import { commitName, count, date, number, runName } from '../format.js';
import { useReport } from '../report.js';
import { markMoment, shade, yOf } from './annotations.js';
import { Chart, type Palette, type Plan } from './chart.js';

const WHOLE_STEPS = [1, 10, 100, 1000].flatMap((power) => [power, 2 * power, 5 * power]);

export function hasHistory(trend: MetricTrend | undefined): trend is MetricTrend {
  return (trend?.centres.filter((centre) => centre !== null).length ?? 0) > 1;
}

export function TrendChart({ trend, height }: { trend: MetricTrend; height: number }): JSX.Element {
  const runs = useReport().trends?.runs ?? [];
  const label = `${trend.name} over ${count(runs.length, 'run')}`;
  return <Chart label={label} height={height} subject={trend} plan={(palette) => planOf(trend, runs, palette)} />;
}

function planOf({ centres, band, moved, unit }: MetricTrend, runs: RunStamp[], palette: Palette): Plan {
  const drawBand = (chart: uPlot): void => {
    if (!band) return;
    const [top, bottom] = [yOf(chart, band.high), yOf(chart, band.low)];
    shade(chart, palette['accent-soft'], chart.bbox.left, top, chart.bbox.width, bottom - top);
  };
  const drawMove = (chart: uPlot): void => {
    if (!moved) return;
    const commit = runs[moved.run]?.commit;
    markMoment(
      chart,
      moved.isWorse ? palette.bad : palette.good,
      moved.run,
      commit ? commitName({ sha: commit.sha }) : 'moved',
    );
  };
  const dayOf = (index: number | undefined): string => date(runs[index ?? -1]?.startedAt ?? '', 'day');
  return {
    data: [centres.map((_, index) => index), centres],
    series: [{}, { stroke: palette.accent, width: 1.5, spanGaps: true, points: { fill: palette.accent, size: 4 } }],
    scales: {
      x: { time: false },
      y: {
        range: (_, low, high) => rangeAround(Math.min(low, band?.low ?? low), Math.max(high, band?.high ?? high)),
      },
    },
    x: {
      space: 70,
      incrs: WHOLE_STEPS,
      values: (_, ticks) => ticks.map((tick, at) => (dayOf(tick) === dayOf(ticks[at - 1]) ? '' : dayOf(tick))),
    },
    hooks: { drawAxes: [drawBand], draw: [drawMove] },
    describe(index) {
      const [centre = null, run] = [centres[index], runs[index]];
      return `${centre === null ? 'Not measured' : `${number(centre)} ${unit}`} in ${run ? runName(run) : 'a run'}`;
    },
  };
}

/** At least a tenth of the level, so that a small change looks small. */
function rangeAround(low: number, high: number): uPlot.Range.MinMax {
  const spare = Math.max((Math.abs(high) / 10 - (high - low)) / 2, (high - low) / 10) || 1;
  return [low >= 0 ? Math.max(low - spare, 0) : low - spare, high + spare];
}
