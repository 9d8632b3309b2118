import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { SoundTimeline } from '../../../../measure/sound/sound-timeline.js';
import { SoundChart } from '../charts/sound-chart.js';
import { duration, number, seconds } from '../format.js';
import { Fold, useFirst } from '../parts/controls.js';
import { Table } from '../parts/table.js';
import {
  extentOf,
  gistOf,
  type HeardNote,
  heardNotes,
  pitchName,
  soundName,
  type Stretch,
  stretchesOf,
} from './sound-facts.js';

const FIRST_ROWS = 30;

export function Sound({ timeline }: { timeline: SoundTimeline }): JSX.Element {
  const [stretches, notes] = useMemo(() => [stretchesOf(timeline.points), heardNotes(timeline)] as const, [timeline]);
  if (stretches.length === 0) return <p class="unavailable">No sound was recorded.</p>;
  const { fromMs, toMs } = extentOf(timeline);
  const summary = `${duration(toMs - fromMs)}: ${gistOf(stretches, notes)}`;
  return (
    <>
      <SoundChart label={`Pitch and level against time. ${summary}`} {...{ timeline, stretches, notes }} />
      <p class="legend">
        <span>{summary}</span>
        <span>
          <span class="key" /> pitch heard
        </span>
        {notes.length > 0 && (
          <span>
            <span class="key block" /> expected
          </span>
        )}
        {notes.some(({ isHeard }) => !isHeard) && (
          <span>
            <span class="key block missed" /> expected, and not heard
          </span>
        )}
        <span>
          <span class="key block level" /> level
        </span>
      </p>
      <Fold summary="The sound, as a table">
        <Events originMs={fromMs} marks={timeline.marks} {...{ stretches, notes }} />
      </Fold>
    </>
  );
}

interface EventsProps extends Pick<SoundTimeline, 'marks'> {
  originMs: number;
  stretches: Stretch[];
  notes: HeardNote[];
}

/** All that the chart shows, in order of time. */
function Events({ originMs, stretches, notes, marks = [] }: EventsProps): JSX.Element {
  const events: { fromMs: number; toMs?: number; levelDb?: number; words: string }[] = [
    ...marks.map(({ ms, label }) => ({ fromMs: ms, words: `Mark: ${label}` })),
    ...notes.map((note) => ({
      ...note,
      words: `Expected: ${pitchName(note.hertz)}${note.isHeard ? '' : ', which was not heard'}`,
    })),
    ...stretches.map((stretch) => ({ ...stretch, words: `Heard: ${soundName(stretch)}` })),
  ];
  const [shown, more] = useFirst(
    events.sort((a, b) => a.fromMs - b.fromMs),
    FIRST_ROWS,
  );
  const rows = shown.map(({ fromMs, toMs, levelDb, words }) => [
    seconds(fromMs - originMs),
    words,
    toMs !== undefined && duration(toMs - fromMs),
    levelDb !== undefined && `${number(levelDb)} dB`,
  ]);
  return (
    <>
      <Table headings={['At', 'What', 'For', 'Level']} rows={rows} />
      {more}
    </>
  );
}
