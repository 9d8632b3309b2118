// Chooses what the top of the page shows. Each check is there at most once, on the profile where it did worst.

import type { TimelineFrame, VideoStrip } from '../../../../measure/frames/timelines.js';
import type { SoundPoint } from '../../../../measure/sound/sound-timeline.js';
import type { PageCheck } from '../../page-data.js';
import { type HeardNote, heardNotes } from '../attachments/sound-facts.js';
import { droppedCount, VIDEO_FAULTS } from '../attachments/video-faults.js';
import { groupBy, isProblem, rankOf } from '../report.js';

export interface Shown {
  check: PageCheck;
  /** The attachment's. */
  name: string;
}

export type Playback = Shown & { strip: VideoStrip };
export type Timeline = Shown & { frames: TimelineFrame[]; slowest: TimelineFrame };
export type Recording = Shown & { points: SoundPoint[]; notes: HeardNote[] };
export type Capture = Shown & { source: string; bytes: number };

export interface Highlights {
  playbacks: Playback[];
  timelines: Timeline[];
  recordings: Recording[];
  captures: Capture[];
}

export function highlightsOf(checks: PageCheck[]): Highlights {
  return {
    playbacks: playbacksOf(checks),
    timelines: timelinesOf(checks),
    recordings: recordingsOf(checks),
    captures: capturesOf(checks),
  };
}

export function onProfile({ playbacks, timelines, recordings, captures }: Highlights, profile: string): Highlights {
  const own = <Item extends Shown>(items: Item[]): Item[] => items.filter(({ check }) => check.profile === profile);
  return { playbacks: own(playbacks), timelines: own(timelines), recordings: own(recordings), captures: own(captures) };
}

export function isEmpty({ playbacks, timelines, recordings, captures }: Highlights): boolean {
  return [playbacks, timelines, recordings, captures].every((items) => items.length === 0);
}

function playbacksOf(checks: PageCheck[]): Playback[] {
  return checks.flatMap((check) =>
    (check.attachments ?? []).flatMap((each) =>
      each.kind === 'video' ? { check, name: each.name, strip: each.strip } : [],
    ),
  );
}

/** A frame with no budget, such as a window's first, counts only where none has one. */
function timelinesOf(checks: PageCheck[]): Timeline[] {
  return checks.flatMap((check) =>
    (check.attachments ?? []).flatMap((each) => {
      if (each.kind !== 'frames' || each.timeline.frames.length === 0) return [];
      const judged = each.timeline.frames.filter(({ budgetMs }) => budgetMs !== undefined);
      const frames = judged.length > 0 ? judged : each.timeline.frames;
      return { check, name: each.name, frames, slowest: slowestOf(frames) };
    }),
  );
}

export function slowestOf(frames: TimelineFrame[]): TimelineFrame {
  return frames.reduce((most, frame) => (frame.totalMs > most.totalMs ? frame : most));
}

function recordingsOf(checks: PageCheck[]): Recording[] {
  return checks.flatMap((check) =>
    (check.attachments ?? []).flatMap((each) =>
      each.kind === 'sound' && each.timeline.points.length > 0
        ? { check, name: each.name, points: each.timeline.points, notes: heardNotes(each.timeline) }
        : [],
    ),
  );
}

function capturesOf(checks: PageCheck[]): Capture[] {
  return checks.flatMap((check) => {
    const { attachments = [] } = check;
    const isChart = (name: string): boolean =>
      attachments.some((each) => each.kind === 'buffering' && each.name === name);
    return attachments.flatMap((each) => {
      const { name } = each;
      // Of a check's pictures, the one that did not match matters most.
      if (each.kind === 'difference') return { check, name, source: each.actual, bytes: Number.MAX_SAFE_INTEGER };
      return each.kind === 'picture' && !isChart(name) ? { check, name, source: each.source, bytes: each.bytes } : [];
    });
  });
}

export function worstPlaybacks(playbacks: Playback[]): Playback[] {
  return worstOfEach(playbacks, ({ strip }) => {
    const others = VIDEO_FAULTS.reduce((sum, [key]) => sum + (key === 'dropped' ? 0 : strip[key].length), 0);
    // The other faults only settle a tie.
    return (droppedCount(strip) + others / strip.frames) / strip.frames;
  });
}

export function slowestTimelines(timelines: Timeline[]): Timeline[] {
  return worstOfEach(timelines, ({ slowest }) => slowest.totalMs);
}

export function missedOf(notes: HeardNote[]): HeardNote[] {
  return notes.filter(({ isHeard }) => !isHeard);
}

/** Of those with as many notes missed, a melody has the most to see. */
export function worstRecordings(recordings: Recording[]): Recording[] {
  return worstOfEach(recordings, ({ notes }) => missedOf(notes).length + notes.length / (notes.length + 1));
}

/**
 * After those of problems, the suites take turns. The largest file has the most to see, and one of the same size as
 * another is most likely the same picture.
 */
export function variedCaptures(captures: Capture[]): Capture[] {
  const ranked = worstOfEach(captures, ({ bytes }) => bytes);
  const unlike = firstOfEach(
    ranked.filter(({ check }) => !isProblem(check)),
    ({ bytes }) => bytes,
  );
  const turns = [...groupBy(unlike, ({ check }) => check.suite?.[0]).values()]
    .flatMap((ofSuite) => ofSuite.map((capture, turn) => ({ capture, turn })))
    .sort((a, b) => a.turn - b.turn);
  return [...ranked.filter(({ check }) => isProblem(check)), ...turns.map(({ capture }) => capture)];
}

/** Problems first, and then by the measure, largest first. */
function worstOfEach<Item extends Shown>(items: Item[], measure: (item: Item) => number): Item[] {
  const rank = ({ check }: Item): number => (isProblem(check) ? rankOf(check) : Number.MAX_SAFE_INTEGER);
  const ranked = items.toSorted((a, b) => rank(a) - rank(b) || measure(b) - measure(a));
  return firstOfEach(ranked, ({ check }) => check.id);
}

function firstOfEach<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[] {
  return [...groupBy(items, keyOf).values()].map(([first]) => first);
}
