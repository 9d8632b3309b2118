import type { JSX } from 'preact';
import uPlot from 'uplot';
import { sum } from '../../../../measure/statistics.js';
import { number } from '../format.js';
import type { Histogram } from '../versus/histogram.js';
import type { Contest } from '../versus/sides.js';
import { type Box, shadeAll, xOf, yOf } from './annotations.js';
import { Chart, type Palette, type Plan } from './chart.js';

interface DistributionProps {
  contest: Contest;
  histogram: Histogram;
  label: string;
  height: number;
}

/** The base's samples above one axis, and the candidate's below it. */
export function DistributionChart({ contest, histogram, label, height }: DistributionProps): JSX.Element {
  return <Chart {...{ label, height }} subject={histogram} plan={(palette) => planOf(contest, histogram, palette)} />;
}

function planOf(contest: Contest, { edges, base, candidate }: Histogram, palette: Palette): Plan {
  const { change, isCount } = contest;
  // As shares, in case one side has more samples.
  const sides = [
    { counts: base, direction: 1, colour: palette.edge, level: change.base },
    { counts: candidate, direction: -1, colour: palette.accent, level: change.current },
  ].map((side) => ({ ...side, shares: side.counts.map((amount) => amount / (sum(side.counts) || 1)) }));
  const tallest = 1.1 * Math.max(...sides.flatMap(({ shares }) => shares));
  const spanOf = (bin: number): [number, number] => [edges[bin] ?? 0, edges[bin + 1] ?? 0];
  const draw = (chart: uPlot): void => {
    const [middle, pixel] = [yOf(chart, 0), uPlot.pxRatio];
    const upright = (left: number, width: number, height: number): Box => [
      left,
      middle - Math.max(height, 0),
      width,
      Math.abs(height),
    ];
    for (const { shares, direction, colour, level } of sides) {
      const reach = middle - yOf(chart, direction);
      const bars = shares.flatMap((share, bin): Box[] => {
        const [left = 0, right = 0] = spanOf(bin).map((edge) => xOf(chart, edge));
        const height = direction * Math.max((Math.abs(reach) * share) / tallest, 2 * pixel);
        return share > 0 ? [upright(left, Math.max(right - left - pixel, pixel), height)] : [];
      });
      shadeAll(chart, colour, bars);
      if (level !== null) shadeAll(chart, palette.text, [upright(xOf(chart, level) - pixel, 2 * pixel, reach)]);
    }
    shadeAll(chart, palette.card, [[chart.bbox.left, middle - pixel / 2, chart.bbox.width, pixel]]);
  };
  const hasNegatives = [...contest.base, ...contest.candidate].some((value) => value < 0);
  const isPossible = (value: number): boolean => (value >= 0 || hasNegatives) && (!isCount || Number.isInteger(value));
  // The pointer finds a bin by its centre, and the outer edges give the axis its ends.
  const places = [edges[0] ?? 0, ...base.map((_, bin) => sum(spanOf(bin)) / 2), edges.at(-1) ?? 0];
  return {
    data: [places, places.map(() => 0)],
    series: [{}, { paths: () => null, points: { show: false } }],
    scales: { x: { time: false }, y: { range: [-1, 1] } },
    x: {
      space: 80,
      values: (_, ticks) => ticks.map((tick) => (isPossible(tick) ? `${exactly(tick)} ${change.unit}` : '')),
    },
    y: { splits: [-0.5, 0.5], values: ['candidate', 'base'], grid: { show: false } },
    hooks: { draw: [draw] },
    describe(index) {
      const [onBase, onCandidate] = [base[index - 1], candidate[index - 1]];
      if (onBase === undefined || onCandidate === undefined) return '';
      const span = spanOf(index - 1)
        .map(number)
        .join(' to ');
      return `${span} ${change.unit}: ${number(onBase)} on the base, ${number(onCandidate)} on the candidate`;
    },
  };
}

/** Three digits would make the ticks of a narrow distribution all alike. */
function exactly(value: number): string {
  return (value || 0).toLocaleString('en', { maximumSignificantDigits: 8 }).replace('-', '−');
}
