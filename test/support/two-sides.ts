import { checkRecord, hostRecord, metricRecord, runRecord } from './records.js';

const [BASE, CANDIDATE] = [hostRecord.profile, `${hostRecord.profile}-candidate`];
const [PROCESSES, TURNS] = [8, 40];

/** From 0 to 1, and always the same for one seed. */
const noise = (seed) => Math.abs(Math.sin(seed * 12.9898) * 43758.5453) % 1;

/** Skewed samples around a level. Each process is up to `drift` of it higher, for as long as it lasts. */
export function samplesAt(level, seed, drift = 0.02) {
  return Array.from({ length: PROCESSES * TURNS }, (_, index) => {
    const ofProcess = 1 + drift * noise(seed + Math.floor(index / TURNS));
    return level * ofProcess * (0.9 + 0.2 * Math.sqrt(-Math.log(noise(seed * 1000 + index)) / 2));
  });
}

/** A run of `versus`. Each metric and check is given by its name: the base's samples or status, and the candidate's. */
export function versusRecord(metrics, checks = { 'A-1': ['passed', 'passed'] }, more = {}) {
  const sides = [BASE, CANDIDATE];
  return runRecord(
    Object.entries(checks).flatMap(([id, statuses]) =>
      sides.map((profile, side) => checkRecord(id, statuses[side], { profile })),
    ),
    {
      versus: { base: BASE, candidate: CANDIDATE, timeLimitMs: 120_000, sampledMs: 45_000 },
      devices: sides.map((profile) => ({ ...hostRecord, profile })),
      metrics: Object.entries(metrics).flatMap(([name, [base, candidate, fields]]) =>
        [base, candidate].flatMap((samples, side) => {
          const perProcess = Array(PROCESSES).fill(TURNS);
          return samples
            ? metricRecord(samples, { name, profile: sides[side], check: 'A-1', perProcess, ...fields })
            : [];
        }),
      ),
      ...more,
    },
  );
}

export const MIXED_METRICS = {
  prepare: [samplesAt(10, 1), samplesAt(12, 20)],
  copy: [samplesAt(900, 40), samplesAt(1300, 60), { unit: 'MiB/s', better: 'higher' }],
  seek: [samplesAt(5, 80), samplesAt(5, 100)],
  restless: [samplesAt(30, 120, 1), samplesAt(30, 140, 1)],
  dropped: [samplesAt(0, 160), samplesAt(0.45, 180).map(Math.round), { unit: 'frames' }],
  lost: [samplesAt(3, 200), undefined],
};
