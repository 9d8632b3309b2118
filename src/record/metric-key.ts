import type { MetricRecord } from './run-record.js';

export type MetricName = Omit<MetricRecord, 'profile' | 'samples'>;

const metricKeys = new WeakMap<MetricName, string>();

/** Remembered, as a metric is looked up in every run of history. */
export function metricKey(metric: MetricName): string {
  if (!metricKeys.has(metric)) metricKeys.set(metric, `${metric.better} ${metric.unit}\n${metric.name}`);
  return metricKeys.get(metric)!;
}
