// Measures droidproof beside the usual way of doing each thing. docs/speed.md has the method and the figures.

import { Argument, Command } from 'commander';
import { killAllChildren } from '../dist/support/child.js';
import { benchCompare } from './compare.js';
import { benchOnDevice } from './on-device.js';
import { benchPool } from './pool.js';
import type { Results } from './results.js';
import { benchScale } from './scale.js';
import { benchSuite } from './suite.js';
import { benchWaits } from './waits.js';

const BENCHES: Record<string, (device: string) => Results | Promise<Results>> = {
  call: benchOnDevice,
  capture: benchOnDevice,
  compare: benchCompare,
  pool: benchPool,
  suite: benchSuite,
  waits: benchWaits,
  scale: benchScale,
};
/** How many times faster than its peer each should be. */
const GOALS: Record<string, number> = { call: 15, capture: 3, compare: 1, suite: 8 };
const USUAL = ['call', 'capture', 'compare', 'pool', 'suite'];

const program = new Command('npm run bench --')
  .addArgument(new Argument('[names...]', 'what to measure').choices(Object.keys(BENCHES)).default(USUAL))
  .option('--device <device>', 'one device, as for droidproof run', 'host')
  .option('--json', 'print the results as JSON')
  .parse();
const { device, json } = program.opts<{ device: string; json?: boolean }>();
const [names] = program.processedArgs as [string[]];

const results: Results = {};
try {
  for (const bench of new Set(names.flatMap((name) => BENCHES[name] ?? []))) {
    console.error(`Measuring ${names.filter((name) => BENCHES[name] === bench).join(' and ')}...`);
    Object.assign(results, await bench(device));
  }
} finally {
  await killAllChildren();
}
const rounded = JSON.stringify(results, (_, value: unknown) => (typeof value === 'number' ? round(value) : value), 2);
if (json) console.log(rounded);
else printTables(JSON.parse(rounded) as Results);

function printTables(all: Results): void {
  const rows = Object.entries(all).flatMap(([name, { details = {}, ...own }]) => [
    ...(Object.keys(own).length > 0 ? [[name, own] as const] : []),
    ...Object.entries(details).map(([part, figures]) => [`${name}: ${part}`, figures] as const),
  ]);
  for (const [name, { ours, peer, ...others }] of rows) {
    const pair = ours && peer ? [`ours ${ours} ms`, `peer ${peer} ms`, `${round(peer / ours)} times faster`] : [];
    const rest = Object.entries(others).map(([figure, value]) => `${figure} ${String(value)}`);
    const goal = name in GOALS ? [`goal ${GOALS[name]}`] : [];
    console.log(`${name.padEnd(42)}${[...pair, ...goal, ...rest].join(', ')}`);
  }
}

function round(value: number): number {
  return Number(value.toPrecision(3));
}
