// Comparisons of made-up runs, whose truth is known. They take the same path as `compare` and the end of `run`.

import { createRequire } from 'node:module';
import type { CheckRecord } from '../src/record/run-record.js';
import { compareRuns } from '../src/regression/compare/compare-runs.js';
import { type HistoryEntry, toEntry } from '../src/regression/history/entry.js';

const METRICS = 20;
const PROFILE = 'simulated';

const jStat = createRequire(import.meta.url)('jstat') as {
  setRandom(random: () => number): void;
  randn(): number;
  poisson: { sample(mean: number): number };
};

export interface Scenario {
  baseRuns: number;
  /** In each run. Default: 10. */
  samples?: number;
  /** Standard deviations, as shares: of each metric from run to run, and of all of them together. */
  drift?: number;
  sharedDrift?: number;
  /** Only this many of the metrics drift. */
  driftingMetrics?: number;
  /** Of the first metric, in the last run. */
  slowdown?: number;
  /** Every metric takes twice as long in the last run. */
  isDoubled?: boolean;
  /** Each metric has a check and a reference beside it, and its samples were taken within a budget. */
  isDefaultRun?: boolean;
  /** Default: normal, with a deviation of 5%. */
  noise?: 'skewed' | 'outliers' | 'counts';
  isAgainstHistory?: boolean;
}

export interface Rates {
  /** The share of comparisons in which a metric that had not changed was called regressed. */
  falseAlarms: number;
  /** The share in which the first metric was called regressed. */
  found: number;
  /** The share of all metrics that were. */
  regressed: number;
}

export function simulate(scenario: Scenario, trials: number, seed = 1): Rates {
  const { baseRuns, slowdown = 0, isAgainstHistory } = scenario;
  const random = seeded(seed);
  jStat.setRandom(random);
  const counts = { falseAlarms: 0, found: 0, regressed: 0 };
  for (let trial = 0; trial < trials; trial++) {
    const bases = Array.from({ length: baseRuns }, () => runOf({ ...scenario, slowdown: 0, isDoubled: false }, random));
    const { metrics } = compareRuns(runOf(scenario, random), bases, { isAgainstHistory });
    const slowed = slowdown > 0 ? metrics.find(({ name }) => name === '0') : undefined;
    if (metrics.some((metric) => metric !== slowed && metric.verdict === 'regressed')) counts.falseAlarms++;
    if (slowed?.verdict === 'regressed') counts.found++;
    counts.regressed += metrics.filter(({ verdict }) => verdict === 'regressed').length / METRICS;
  }
  return {
    falseAlarms: counts.falseAlarms / trials,
    found: counts.found / trials,
    regressed: counts.regressed / trials,
  };
}

function runOf(scenario: Scenario, random: () => number): HistoryEntry {
  const { samples = 10, drift = 0, sharedDrift = 0, driftingMetrics = METRICS, noise } = scenario;
  const { slowdown = 0, isDoubled, isDefaultRun } = scenario;
  const sampleAt = (level: number): number => {
    if (noise === 'counts') return jStat.poisson.sample(level / 500);
    if (noise === 'skewed') return level * (0.95 - 0.05 * Math.log(1 - random()));
    return level * (1 + 0.05 * jStat.randn()) * (noise === 'outliers' && random() < 0.02 ? 3 : 1);
  };
  const machine = 100 * (1 + sharedDrift * jStat.randn());
  const metrics = Array.from({ length: METRICS }, (_, index) => {
    const level =
      machine * (1 + (index < driftingMetrics ? drift : 0) * jStat.randn()) * (index === 0 ? 1 + slowdown : 1);
    const values = Array.from({ length: samples }, () => sampleAt(isDoubled ? 2 * level : level));
    const name = String(index);
    return { name, check: name, profile: PROFILE, unit: 'ms', better: 'lower' as const, samples: values };
  });
  const checks = (isDefaultRun ? metrics : []).map(({ check: id }): CheckRecord => {
    const reference = { compute: Array.from({ length: 6 }, () => sampleAt(machine)) };
    return {
      id,
      title: id,
      profile: PROFILE,
      device: PROFILE,
      status: 'passed',
      evidence: 'device',
      durationMs: 0,
      reference,
    };
  });
  return toEntry({
    format: 1,
    id: 'simulated',
    startedAt: '2026-01-01',
    complete: true,
    devices: [],
    ...(isDefaultRun && { sampling: { iterations: 3, budgetMs: 500 } }),
    checks,
    metrics,
  });
}

/** Park and Miller's generator. */
export function seeded(seed: number): () => number {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}
