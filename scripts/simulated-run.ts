// Makes up a nightly run of the real suite's size and shape, with its history, for the page's tests and benchmark.

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { encodePng } from '../src/measure/pictures/picture-files.js';
import { framePicture } from '../src/measure/media/frame-code.js';
import { TIMELINE_TYPES, timelineJson } from '../src/measure/frames/timelines.js';
import { type Findings, findingsOf } from '../src/regression/findings.js';
import { toEntry } from '../src/regression/history/entry.js';
import {
  type Attachment,
  type CheckRecord,
  type DeviceRecord,
  DIFFERENCE_TYPE,
  type RunRecord,
} from '../src/record/run-record.js';
import { STATES } from '../src/report/page/player-states.js';

const [MATRIX_ROWS, OTHER_CHECKS, METRICS, PICTURES, TIMELINES] = [25, 294, 40, 60, 12];
/** How many nights before the last each check began to fail, and each of the first metrics became slower, on every profile. */
const FAILING = new Map([
  ['MP-05/Paused', 0],
  ['XX-1', 2],
  ['XX-2', 2],
  ['XX-3', 2],
]);
const SLOWER = [0, 4];

type Content = [name: string, type: string, content: string | Buffer];

export async function simulateRun(folder: string, profiles: number, earlierRuns: number): Promise<Findings> {
  const devices = Array.from({ length: profiles }, (_, index): DeviceRecord => {
    if (index === 0) return { id: '127.0.0.1:40101', profile: 'host-api37', kind: 'host', apiLevel: 37 };
    const apiLevel = 24 + (index % 13);
    return {
      id: `emulator-${5552 + 2 * index}`,
      profile: `pixel${index}-api${apiLevel}`,
      kind: 'emulator',
      apiLevel,
      choice: `api:${apiLevel}`,
    };
  });
  const run = runOf(earlierRuns, earlierRuns, devices);
  const contents = await contentsById();
  for (const check of run.checks)
    check.attachments = contents.get(check.id)?.map((each, index) => write(folder, check, index, each));
  // For speed, every emulator's past is a copy of the first one's.
  const runs = Array.from({ length: earlierRuns }, (_, night) => {
    const entry = toEntry(runOf(night, earlierRuns, devices.slice(0, 2)));
    const profiles = devices.map(({ profile: name, apiLevel }, index) => ({
      ...entry.profiles[Math.min(index, 1)]!,
      name,
      apiLevel,
    }));
    return { ...entry, profiles };
  });
  return findingsOf(run, folder, { format: 1, smallestChanges: [], runs });
}

function checksOf({ id: device, profile, kind }: DeviceRecord, nightsAgo: number): CheckRecord[] {
  const cells = Array.from({ length: MATRIX_ROWS }, (_, row) => `MP-${String(row + 1).padStart(2, '0')}`).flatMap(
    (row) =>
      STATES.map((state, column) => [
        `${row}/${state}`,
        `pause ${column < 9 ? 'is allowed' : 'throws IllegalStateException'}`,
        'State matrix',
      ]),
  );
  const others = Array.from({ length: OTHER_CHECKS }, (_, index) => [
    `XX-${index + 1}`,
    `behaviour number ${index + 1} is as the platform's documentation says that it is`,
    `Suite ${Math.floor(index / 7) + 1}`,
  ]);
  return [...cells, ...others].map(([id = '', title = '', suite = ''], index) => ({
    ...{ id, title, profile, device, suite: [suite], file: 'specs/simulated.spec.ts', durationMs: noise(index) * 900 },
    ...{ status: 'passed', evidence: kind === 'host' ? 'modelled' : 'device' },
    ...(index > 400 && index % 9 === 0 && { status: 'skipped', reason: 'The device lacks ashmem.' }),
    ...(nightsAgo <= (FAILING.get(id) ?? -1) && { status: 'failed', reason: `${id} drew red and blue swapped.` }),
  }));
}

function runOf(night: number, lastNight: number, devices: DeviceRecord[]): RunRecord {
  const checks = devices.flatMap((device) => checksOf(device, lastNight - night));
  const startedAt = new Date(Date.UTC(2026, 0, 1 + night, 2)).toISOString();
  const metrics = devices.flatMap(({ profile }, place) =>
    Array.from({ length: METRICS }, (_, metric) => {
      const level =
        (lastNight - night <= (SLOWER[metric] ?? -1) ? 160 : 100) + 2 * noise(night * 977 + place * 41 + metric);
      const samples = Array.from({ length: 5 }, (_, sample) => level + 2 * noise(level + sample));
      return { name: `step.${metric}`, profile, unit: 'ms', better: 'lower' as const, samples, check: 'XX-4' };
    }),
  );
  const commit = { sha: `c${String(night).padStart(6, '0')}`, branch: 'main' };
  return { format: 1, id: `night-${night}`, startedAt, complete: true, commit, devices, checks, metrics };
}

async function contentsById(): Promise<Map<string, Content[]>> {
  const [expected, actual] = [await encodePng(framePicture(1, 320, 240)), await encodePng(framePicture(2, 320, 240))];
  const [expectedUri, actualUri] = [expected, actual].map((png) => `data:image/png;base64,${png.toString('base64')}`);
  const log = Array.from(
    { length: 200 },
    (_, line) => `01-01 02:00:00.000  812  812 ${line === 9 ? 'E' : 'I'} Fixture : line ${line}`,
  );
  const frames = Array.from({ length: 40 }, (_, index) => {
    const draw = index === 20 ? 400 : 4 + 6 * noise(index);
    const stack = index === 20 ? ['android.os.SystemClock.sleep(SystemClock.java:131)'] : undefined;
    return {
      startMs: 16.7 * index + (index > 20 ? 400 : 0),
      totalMs: draw + 3,
      budgetMs: 16.7,
      stagesMs: { input: 1, layout: 1, draw, swap: 1 },
      stack,
    };
  });
  const points = (speed: number): object[] =>
    Array.from({ length: 200 }, (_, step) => ({ timeMs: 20 * step, mediaMs: speed * step }));
  const failure: Content[] = [
    ['the bitmap', DIFFERENCE_TYPE, JSON.stringify({ expected: expectedUri, actual: actualUri, diff: actualUri })],
    ['logcat', 'text/plain', log.join('\n')],
  ];
  const playback: Content[] = [
    [
      'playback',
      TIMELINE_TYPES.video,
      timelineJson({ frames: 60, fps: 30, dropped: [4, 5, 6, 14], repeated: [20], outOfOrder: [30], torn: [40] }),
    ],
    [
      'buffering',
      TIMELINE_TYPES.buffering,
      timelineJson({
        downloaded: points(60),
        played: points(20),
        preparedMs: 300,
        stalls: [{ fromMs: 1000, toMs: 1500 }],
      }),
    ],
  ];
  const contents = new Map<string, Content[]>([...FAILING.keys()].map((id) => [id, failure]));
  for (let index = 0; index < PICTURES; index++) {
    const timeline: Content[] =
      index < TIMELINES
        ? [['UI frames', TIMELINE_TYPES.frames, timelineJson({ frames })], ...playback.slice(0, index === 0 ? 2 : 1)]
        : [];
    contents.set(`XX-${index + 4}`, [...timeline, ['the screen', 'image/png', expected]]);
  }
  return contents;
}

function write(
  folder: string,
  { id, profile }: CheckRecord,
  index: number,
  [name, type, content]: Content,
): Attachment {
  const path = `attachments/${profile}/${id}/${index}.${{ 'image/png': 'png', 'text/plain': 'txt' }[type] ?? 'json'}`;
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), content);
  return { name, type, path };
}

/** From 0 to 1, and always the same for one seed. */
function noise(seed: number): number {
  return Math.abs(Math.sin(seed * 12.9898) * 43758.5453) % 1;
}
