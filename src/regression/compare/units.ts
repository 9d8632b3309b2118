import type { MetricName } from '../../record/metric-key.js';

const TIME_OR_RATE = /^([nuµμm]?s|fps|Hz|.+\/[nuµμm]?s)$/;

/** A time or a rate: something that a slower device makes worse in proportion. */
export function isTiming({ unit }: Pick<MetricName, 'unit'>): boolean {
  return TIME_OR_RATE.test(unit);
}
