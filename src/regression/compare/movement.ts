import { median } from '../../measure/statistics.js';
import type { Interval, MetricChange } from '../comparison.js';

/** Two typical values, and where the current one lies if the base is taken as exact. */
export interface Estimate {
  base: number;
  current: number;
  range?: [low: number, high: number];
}

export function movementOf({
  base,
  current,
  range,
}: Estimate): Pick<MetricChange, 'base' | 'current' | 'difference' | 'change'> {
  const relativeTo = (divisor: number): Interval | null => {
    if (!range || divisor === 0) return null;
    const from = (value: number): number => tidy((value - base) / divisor);
    return { estimate: from(current), low: from(range[0]), high: from(range[1]) };
  };
  return {
    base: tidy(base),
    current: tidy(current),
    difference: relativeTo(1),
    change: relativeTo(Math.abs(tidy(base))),
  };
}

/** Without the dust that logarithms leave, and finite, as JSON needs. */
function tidy(value: number): number {
  return Math.abs(value) < 1e-12 ? 0 : Number(Math.max(-1e300, Math.min(1e300, value)).toPrecision(6));
}

/** For samples that cannot be compared: what each side had, if anything. */
export function unjudged(base: number[], current: number[]): ReturnType<typeof movementOf> {
  const typical = (values: number[]): number | null => (values.length > 0 ? median(values) : null);
  return { base: typical(base), current: typical(current), difference: null, change: null };
}
