// Prints the table in docs/reports.md. An argument sets the number of comparisons behind each figure.

import { type Scenario, simulate } from './simulation.js';

const trials = Number(process.argv[2] ?? 1000);

const scenarios: Record<string, Scenario> = {
  '1 base run': { baseRuns: 1 },
  '1 base run, 3 samples': { baseRuns: 1, samples: 3 },
  '1 base run, skewed noise (exponential)': { baseRuns: 1, noise: 'skewed' },
  '1 base run, 2% of samples three times as slow': { baseRuns: 1, noise: 'outliers' },
  '3 base runs': { baseRuns: 3 },
  '8 base runs': { baseRuns: 8 },
  '1 base run, each metric drifts by 4%': { baseRuns: 1, drift: 0.04 },
  '1 default run, each metric drifts by 4%': { baseRuns: 1, drift: 0.04, isDefaultRun: true },
  '1 default run, the device drifts by 15%': { baseRuns: 1, sharedDrift: 0.15, isDefaultRun: true },
  '1 default run, 3 samples, drift of 15%': { baseRuns: 1, samples: 3, drift: 0.15, isDefaultRun: true },
  '3 base runs, each metric drifts by 4%': { baseRuns: 3, drift: 0.04 },
  '8 base runs, each metric drifts by 4%': { baseRuns: 8, drift: 0.04 },
  '8 base runs, all drift together by 4%': { baseRuns: 8, sharedDrift: 0.04 },
  '8 base runs, a quarter drift by 8%': { baseRuns: 8, drift: 0.08, driftingMetrics: 5 },
  '8 base runs, counts with a mean of 0.2': { baseRuns: 8, noise: 'counts' },
  'History of 10 runs': { baseRuns: 10, isAgainstHistory: true },
  'History of 5 runs, 3 samples, drift of 15%': { baseRuns: 5, samples: 3, drift: 0.15, isAgainstHistory: true },
};

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
console.log(
  '| Scenario | Alarms with no change | Finds 15% in one metric | Metrics found when all double |\n| - | - | - | - |',
);
for (const [name, scenario] of Object.entries(scenarios)) {
  const { falseAlarms } = simulate(scenario, trials);
  const { found } = simulate({ ...scenario, slowdown: 0.15 }, trials, 2);
  const { regressed } = simulate({ ...scenario, isDoubled: true }, Math.ceil(trials / 10), 3);
  console.log(`| ${[name, ...[falseAlarms, found, regressed].map(percent)].join(' | ')} |`);
}
