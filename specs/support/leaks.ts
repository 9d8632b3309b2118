import { needs, probes } from 'droidproof';
import { lastingGrowth } from './growth.js';

const BATCH_MS = 40_000;
const FEWEST_CYCLES = 12;

async function census(): Promise<Record<string, number>> {
  const [descriptors, mappings, threads] = await probes.Mappings.census();
  return { descriptors, mappings, threads };
}

/** Runs a cycle many times, and expects the process to hold what it did before. */
export async function expectNoLeak(mostCycles: number, cycle: () => Promise<unknown>): Promise<void> {
  await needs('proc-files');
  // The first few load classes and fill pools.
  let cycleMs = Infinity;
  for (let count = 0; count < 5; count++) {
    const began = performance.now();
    await cycle();
    cycleMs = Math.min(cycleMs, performance.now() - began);
  }
  // On a farm a call can take a third of a second. The allowance shrinks with the cycles, so fewer hide no leak.
  const cycles = Math.min(mostCycles, Math.max(FEWEST_CYCLES, Math.floor(BATCH_MS / cycleMs)));
  // Threads take a moment to end. Nothing is collected first: what was released must not need the collector.
  expect(await lastingGrowth(cycles, cycle, census, 5000)).toEqual({});
}
