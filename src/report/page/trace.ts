import { type FrameTimeline, inTimeOrder, isLate, isStall } from '../../measure/frames/timelines.js';
import type { SoundTimeline } from '../../measure/sound/sound-timeline.js';

export type NamedTimeline = (FrameTimeline | SoundTimeline) & { name: string };

/** An event of Chrome's Trace Event Format. Times are in microseconds. */
interface TraceEvent {
  ph: 'M' | 'X' | 'C';
  name: string;
  pid: number;
  tid?: number;
  ts?: number;
  dur?: number;
  args?: object;
}

/** A counter needs a number. This is as low as 16 bits go. */
const SILENCE_DB = -96;
/** Frames past that many at once share the last track. No real pipeline is so deep. */
const MOST_TRACKS = 32;

const micros = (ms: number): number => Math.round(ms * 1000);

/** JSON that Perfetto opens. Each timeline is a process that starts at 0. */
export function toTrace(timelines: readonly NamedTimeline[]): string {
  return JSON.stringify({ traceEvents: timelines.flatMap((timeline, index) => eventsOf(timeline, index + 1)) });
}

function eventsOf(timeline: NamedTimeline, place: number): TraceEvent[] {
  // Perfetto takes a thread's id to be unique in the whole trace.
  const pid = place * 100;
  return [
    { ph: 'M', name: 'process_name', pid, args: { name: timeline.name } },
    ...('frames' in timeline ? frameEvents(timeline, pid) : soundEvents(timeline, pid)),
  ];
}

/** Counters for the level and the pitch, and a slice of no length for each mark. */
function soundEvents({ points, marks = [] }: SoundTimeline, pid: number): TraceEvent[] {
  const origin = [...points, ...marks].reduce((first, { ms }) => Math.min(first, ms), Infinity);
  const tid = pid + 1;
  return [
    { ph: 'M', name: 'thread_name', pid, tid, args: { name: 'Marks' } },
    ...marks.map(({ ms, label }): TraceEvent => ({ ph: 'X', name: label, pid, tid, ts: micros(ms - origin), dur: 0 })),
    ...points.map(({ ms, levelDb = SILENCE_DB, hertz = 0 }): TraceEvent => ({
      ph: 'C',
      name: 'Sound',
      pid,
      ts: micros(ms - origin),
      args: { decibels: levelDb, hertz },
    })),
  ];
}

/** A slice for each frame, with its stages inside. */
function frameEvents({ frames }: FrameTimeline, pid: number): TraceEvent[] {
  const events: TraceEvent[] = [];
  // Slices on one track must nest, but a frame may begin before the one ahead of it ends.
  const busyUntil: number[] = [];
  for (const { frame, position, atMs } of inTimeOrder(frames)) {
    const ts = micros(atMs);
    const free = busyUntil.findIndex((end) => end <= ts);
    const track = free >= 0 ? free : Math.min(busyUntil.length, MOST_TRACKS - 1);
    const tid = pid + track + 1;
    if (track === busyUntil.length) {
      const args = { name: track === 0 ? 'Frames' : 'Overlapping frames' };
      events.push({ ph: 'M', name: 'thread_name', pid, tid, args });
    }
    const { totalMs, budgetMs, stagesMs = {}, stack } = frame;
    const end = (busyUntil[track] = ts + micros(totalMs));
    const stages = Object.entries(stagesMs);
    // Where in the frame a lone stage fell is not known.
    const longestStage = stages.length === 1 ? stages[0]?.join(': ').concat(' ms') : undefined;
    const args = { frame: position, budgetMs, longestStage, stack: stack?.join('\n') };
    const kind = isStall(frame) ? 'Stall' : isLate(frame) ? 'Late frame' : 'Frame';
    events.push(
      { ph: 'X', name: kind, pid, tid, ts, dur: end - ts, args },
      { ph: 'C', name: 'Milliseconds', pid, ts, args: { taken: totalMs, allowed: budgetMs } },
    );
    let at = ts;
    for (const [stage, ms] of longestStage ? [] : stages) {
      const dur = Math.min(micros(ms), end - at);
      if (dur > 0) events.push({ ph: 'X', name: stage, pid, tid, ts: at, dur });
      at += dur;
    }
  }
  return events;
}
