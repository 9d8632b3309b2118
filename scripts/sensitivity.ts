// Takes the folders of runs between which nothing changed. Prints the false alarms among them, and how many timings a
// doubling is seen in. docs/reports.md has the figures.

import { readRun } from '../src/record/read-run.js';
import type { RunRecord } from '../src/record/run-record.js';
import { compareRuns } from '../src/regression/compare/compare-runs.js';
import { isTiming } from '../src/regression/compare/units.js';
import type { MetricChange } from '../src/regression/comparison.js';
import { toEntry } from '../src/regression/history/entry.js';
import { inOrder } from '../src/regression/history/store.js';
import { asOfFormat1, doubled } from './altered-runs.js';

type Trial = { run: RunRecord; bases: RunRecord[]; isAgainstHistory?: boolean };

const folders = process.argv.slice(2);
if (folders.length < 2) {
  console.error('Give the folders of two or more like runs: npm run sensitivity -- runs/*');
  process.exit(2);
}
const runs = inOrder(folders.map((folder) => readRun(folder)));
const othersThan = (run: RunRecord): RunRecord[] => runs.filter((other) => other !== run);
const pairs = runs.flatMap((run) => othersThan(run).map((base) => ({ run, bases: [base] })));

const ways: Record<string, Trial[]> = {
  'The run itself': runs.map((run) => ({ run, bases: [run] })),
  'The first run': runs.slice(1).map((run) => ({ run, bases: runs.slice(0, 1) })),
  'Any one other run': pairs,
  'One other run, with three samples and no reference': pairs.map(({ run, bases }) => ({
    run,
    bases: bases.map(asOfFormat1),
  })),
  'All the other runs': runs.map((run) => ({ run, bases: othersThan(run) })),
  'The others as history': runs.map((run) => ({ run, bases: othersThan(run), isAgainstHistory: true })),
  'History with three samples and no reference': runs.map((run) => ({
    run,
    bases: othersThan(run).map(asOfFormat1),
    isAgainstHistory: true,
  })),
};

function regressions({ run, bases, isAgainstHistory }: Trial): MetricChange[] {
  const { metrics } = compareRuns(toEntry(run), bases.map(toEntry), { isAgainstHistory });
  return metrics.filter(({ verdict }) => verdict === 'regressed');
}

/** The share of all the trials' timings that are called regressed when they are doubled, all at once or one at a time. */
function seen(trials: Trial[], isTogether: boolean): string {
  const found = trials.flatMap((trial) => {
    const timings = trial.run.metrics.filter(isTiming);
    return (isTogether ? [timings] : timings.map((timing) => [timing])).flatMap((slowed) => {
      const changes = regressions({ ...trial, run: doubled(trial.run, slowed) });
      return slowed.map(({ name, profile }) => changes.some((one) => one.name === name && one.profile === profile));
    });
  });
  const count = found.filter(Boolean).length;
  return `${Math.round((100 * count) / found.length)}% (${count} of ${found.length})`;
}

const alarms: string[] = [];
console.log('| Base | Alarms | Timings seen when all are doubled | When one is |\n| - | - | - | - |');
for (const [way, trials] of Object.entries(ways)) {
  const raised = trials.flatMap((trial) => {
    const names = regressions(trial).map(({ name, base, current }) => `${name} ${base} to ${current}`);
    const against = trial.bases.length === 1 ? ` against ${trial.bases[0]!.id}` : '';
    return names.length > 0 ? `${way}: ${trial.run.id}${against}: ${names.join(', ')}` : [];
  });
  alarms.push(...raised);
  console.log(`| ${way} | ${raised.length} of ${trials.length} | ${seen(trials, true)} | ${seen(trials, false)} |`);
}
console.log(['', ...alarms].join('\n'));
