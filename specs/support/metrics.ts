import type { Metric } from 'droidproof';

export function shortTime(name: string): Metric {
  return { name, unit: 'ms', better: 'lower' };
}
