// What `measure` records of the repeats of its command.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { FrameMeasurement } from '../measure/frames/frame-poller.js';
import { describeMeasurement } from '../measure/frames/frame-wording.js';
import { type FrameTimeline, TIMELINE_TYPES, timelineJson } from '../measure/frames/timelines.js';
import type { Attachment } from '../record/run-record.js';
import type { Exit } from '../support/child.js';
import type { Outcome, Samples } from './protocol.js';

export interface Repeat {
  measurement: FrameMeasurement;
  exit: Exit;
}

const METRICS: [name: string, unit: string, valueIn: (of: FrameMeasurement) => number | null, better?: 'higher'][] = [
  ['renderedFrames', 'frames', ({ rendered }) => rendered || null, 'higher'],
  ['jankyFrames', 'frames', ({ rendered, janky }) => (rendered > 0 ? janky : null)],
  ['jankyPercent', '%', ({ rendered, janky }) => (rendered > 0 ? (100 * janky) / rendered : null)],
  ['frameP50', 'ms', ({ p50Ms }) => p50Ms],
  ['frameP90', 'ms', ({ p90Ms }) => p90Ms],
  ['frameP95', 'ms', ({ p95Ms }) => p95Ms],
  ['frameP99', 'ms', ({ p99Ms }) => p99Ms],
  ['worstFrame', 'ms', ({ worstMs }) => worstMs],
  ['unseenFrames', 'frames', ({ unseen }) => unseen],
];

export function wentWell({ measurement, exit }: Repeat): boolean {
  return measurement.notMeasured === null && exit.code === 0;
}

/** One sample from each repeat, as the frames of one are not independent. None if any went wrong. */
export function metricsOf(repeats: readonly Repeat[]): Samples {
  if (!repeats.every(wentWell)) return [];
  return METRICS.flatMap(([name, unit, valueIn, better = 'lower' as const]) => {
    const samples = repeats.flatMap(({ measurement }) => valueIn(measurement) ?? []);
    return samples.length > 0 ? { name: `app.${name}`, unit, better, samples } : [];
  });
}

/** How the check stands after these repeats, of which only the last can have gone wrong. */
export function endingOf(
  packageName: string,
  repeats: readonly Repeat[],
  wanted: number,
): Pick<Outcome, 'status' | 'reason'> {
  const { measurement, exit } = repeats.at(-1)!;
  const which = wanted > 1 ? `Repeat ${repeats.length} of ${wanted}: ` : '';
  const failure =
    exit.code === 0 ? '' : `The command ended with ${exit.signal ?? `exit code ${exit.code}`}; see logs/command.log.`;
  if (measurement.notMeasured) {
    const reason = `${which}${packageName} was not measured: ${measurement.notMeasured} ${failure}`.trim();
    return { status: 'broken', reason };
  }
  if (failure) return { status: 'failed', reason: which + failure };
  if (repeats.length === wanted) return { status: 'passed' };
  return { status: 'broken', reason: `The run ended after ${repeats.length} of ${wanted} repeats.` };
}

/** `folder` is the check's, within the run's. `repeat` counts from 1, and is given where there are several. */
export function attachMeasurement(
  measurement: FrameMeasurement,
  timeline: FrameTimeline,
  place: { runFolder: string; folder: string; repeat?: number },
): Attachment[] {
  const { runFolder, repeat } = place;
  const folder = repeat ? `${place.folder}/repeat-${repeat}` : place.folder;
  mkdirSync(join(runFolder, folder), { recursive: true });
  const write = (file: string, type: string, content: string, name = file): Attachment => {
    writeFileSync(join(runFolder, folder, file), `${content}\n`);
    return { name: repeat ? `${name} of repeat ${repeat}` : name, type, path: `${folder}/${file}` };
  };
  return [
    write('frames.txt', 'text/plain', describeMeasurement(measurement).join('\n')),
    write('frames.json', 'application/json', JSON.stringify(measurement, null, 2)),
    write('timeline.json', TIMELINE_TYPES.frames, timelineJson(timeline), 'UI frames'),
  ];
}

/** All the figures of the repeat with the slowest frame, for the terminal. Nothing if the last was not measured. */
export function describeRepeats(repeats: readonly Repeat[]): string[] {
  const all = repeats.map(({ measurement }) => measurement);
  if (all.at(-1)?.notMeasured !== null) return [];
  const worst = all.reduce((a, b) => ((b.worstMs ?? 0) > (a.worstMs ?? 0) ? b : a));
  const heading = all.length > 1 ? [`Repeat ${all.indexOf(worst) + 1} had the slowest frame`] : [];
  return [...heading, ...describeMeasurement(worst)];
}
