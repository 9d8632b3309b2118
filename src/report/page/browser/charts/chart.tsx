import type { JSX } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import uPlot from 'uplot';
import { number } from '../format.js';
import { ThemeContext } from '../theme.js';

const COLOURS = [
  'text',
  'muted',
  'line',
  'edge',
  'accent',
  'accent-soft',
  'bad',
  'bad-soft',
  'good',
  'warn',
  'card',
] as const;

export type Palette = Record<(typeof COLOURS)[number], string>;

export interface Plan extends Pick<uPlot.Options, 'series' | 'scales' | 'hooks'> {
  data: uPlot.AlignedData;
  x: uPlot.Axis;
  y?: uPlot.Axis;
  /** The words for the point under the pointer. */
  describe: (index: number) => string;
}

interface ChartProps {
  label: string;
  height: number;
  /** The chart is drawn again when this changes. */
  subject: unknown;
  plan: (palette: Palette) => Plan;
}

export const FONT_FAMILY = 'system-ui, sans-serif';

export function Chart({ label, height, subject, plan }: ChartProps): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const theme = useContext(ThemeContext);
  const [reading, setReading] = useState('');
  useEffect(() => {
    const element = box.current;
    if (!element) return;
    const palette = paletteOf(element);
    const { data, x, y, describe, hooks, ...options } = plan(palette);
    const line = { stroke: palette.line, width: 1 };
    const axis: uPlot.Axis = {
      stroke: palette.muted,
      font: `11px ${FONT_FAMILY}`,
      grid: line,
      ticks: { show: false },
      gap: 6,
    };
    const setCursor = ({ cursor: { idx } }: uPlot): void => setReading(typeof idx === 'number' ? describe(idx) : '');
    const chart = new uPlot(
      {
        ...options,
        width: element.clientWidth,
        height,
        padding: [20, 20, 0, 0],
        legend: { show: false },
        cursor: { y: false, points: { show: false } },
        axes: [
          { ...axis, size: 22, grid: { show: false }, ...x },
          { ...axis, size: widthOfLabels, space: 26, values: (_, ticks) => ticks.map(number), ...y },
        ],
        hooks: { ...hooks, setCursor: [setCursor] },
      },
      data,
      element,
    );
    const sizes = new ResizeObserver(() => {
      if (element.clientWidth !== chart.width) chart.setSize({ width: element.clientWidth, height });
    });
    sizes.observe(element);
    return () => {
      sizes.disconnect();
      chart.destroy();
    };
  }, [subject, theme]);
  return (
    <div class="chart" role="img" aria-label={label}>
      <div ref={box} style={{ height: `${height}px` }} />
      {reading && <span class="reading">{reading}</span>}
    </div>
  );
}

function widthOfLabels(_: uPlot, labels: (string | null)[] | null): number {
  return 12 + 7 * Math.max(2, ...(labels ?? []).map((label) => label?.length ?? 0));
}

/** A canvas cannot use the style sheet's variables, so they are resolved through an element. */
function paletteOf(element: HTMLElement): Palette {
  const entries = COLOURS.map((name) => {
    element.style.color = `var(--${name})`;
    return [name, getComputedStyle(element).color];
  });
  return Object.fromEntries(entries) as Palette;
}
