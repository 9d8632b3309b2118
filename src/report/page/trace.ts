import { type FrameTimeline, inTimeOrder, isLate, isStall } from '../../measure/frames/timelines.js';

export interface NamedTimeline extends FrameTimeline {
  name: string;
}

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

/** Frames past that many at once share the last track. No real pipeline is so deep. */
const MOST_TRACKS = 32;

const micros = (ms: number): number => Math.round(ms * 1000);

/** JSON that Perfetto opens. Each timeline is a process that starts at 0, and each frame a slice with its stages inside. */
export function toTrace(timelines: readonly NamedTimeline[]): string {
  return JSON.stringify({ traceEvents: timelines.flatMap((timeline, index) => eventsOf(timeline, index + 1)) });
}

function eventsOf({ name, frames }: NamedTimeline, place: number): TraceEvent[] {
  // Perfetto takes a thread's id to be unique in the whole trace.
  const pid = place * 100;
  const events: TraceEvent[] = [{ ph: 'M', name: 'process_name', pid, args: { name } }];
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
