// What `writePage` hands to the code in the browser.

import type { BufferingTimeline } from '../../measure/media/buffering.js';
import type { FrameTimeline, VideoStrip } from '../../measure/frames/timelines.js';
import type { SoundTimeline } from '../../measure/sound/sound-timeline.js';
import type { Comparison } from '../../regression/comparison.js';
import type { Attachment, Attempt, CheckRecord, Evidence, RunRecord } from '../../record/run-record.js';
import type { Trends } from '../../regression/trends.js';

export interface PicturePair {
  expected: string;
  actual: string;
  /** Absent if the sizes differ. */
  difference?: string;
}

export type Content =
  | { kind: 'picture'; source: string; bytes: number }
  | ({ kind: 'difference' } & PicturePair)
  | { kind: 'frames'; timeline: FrameTimeline }
  | { kind: 'video'; strip: VideoStrip }
  | { kind: 'buffering'; timeline: BufferingTimeline }
  | { kind: 'sound'; timeline: SoundTimeline; isExcerpt: boolean }
  | { kind: 'text'; text: string; isExcerpt: boolean }
  | { kind: 'log'; lines: ExcerptLine[]; isExcerpt: boolean }
  | { kind: 'file' }
  | { kind: 'unavailable'; why: string };

/** A line with no level marks where some were left out, or is not in any of logcat's layouts. */
export interface ExcerptLine {
  text: string;
  level?: string;
}

export type ShownAttachment = Attachment &
  Content & {
    /** Only for a file inside the run's folder, of a kind in which a browser runs no script. */
    link?: string;
  };

type Shown<Record> = Omit<Record, 'attachments' | 'attempts'> & { attachments?: ShownAttachment[] };

export type PageAttempt = Shown<Attempt>;
export type PageCheck = Shown<CheckRecord> & { attempts?: PageAttempt[] };

export interface PageData {
  run: Omit<RunRecord, 'checks'> & { checks: PageCheck[] };
  verdict: { headline: string; outcome: 'passed' | 'failed' | 'broken' };
  comparison?: Comparison;
  trends?: Trends;
  evidenceMeanings: Record<Evidence, string>;
  /** The name of the trace, if the run has timelines of frames or sound. */
  trace?: string;
}
