// Real runs, changed in a known way.

import type { MetricRecord, RunRecord } from '../src/record/run-record.js';

/** With these times doubled, and these rates halved. */
export function doubled(run: RunRecord, slowed: readonly MetricRecord[]): RunRecord {
  const metrics = run.metrics.map((metric) => {
    const factor = !slowed.includes(metric) ? 1 : metric.better === 'lower' ? 2 : 0.5;
    return { ...metric, samples: metric.samples.map((value) => value * factor) };
  });
  return { ...run, metrics };
}

/** As the first release would have stored it: with no further rounds, and no reference. */
export function asOfFormat1({ sampling, ...run }: RunRecord): RunRecord {
  return {
    ...run,
    checks: run.checks.map((check) => ({ ...check, reference: undefined })),
    metrics: run.metrics.map((metric) => ({ ...metric, samples: metric.samples.slice(0, sampling?.iterations) })),
  };
}
