import type { JSX } from 'preact';
import type { SoundPoint } from '../../../../measure/sound/sound-timeline.js';
import { type HeardNote, isSilent, longestPitched, stretchesOf } from '../attachments/sound-facts.js';
import { count, duration, number } from '../format.js';
import { useFirst } from '../parts/controls.js';
import { isProblem } from '../report.js';
import { Card, FIRST_ROWS, inCells, Row } from './card.js';
import { missedOf, type Recording, worstRecordings } from './highlights.js';

/** The level at which a cell has no height. */
const FLOOR_DB = -80;

export function SoundCard({ recordings }: { recordings: Recording[] }): JSX.Element {
  const [shown, more] = useFirst(worstRecordings(recordings), FIRST_ROWS);
  const notes = recordings.flatMap((recording) => recording.notes);
  const sounding = recordings.filter(({ points }) => !points.every(isSilent));
  const hasPassedMiss = shown.some((each) => !isProblem(each.check) && missedOf(each.notes).length > 0);
  return (
    <Card
      title="What was heard"
      figure={notes.length > 0 ? shareHeard(notes) : `${number(sounding.length)} of ${number(recordings.length)}`}
      meaning={notes.length > 0 ? 'expected notes heard' : 'recordings have sound'}
      foot={`In ${count(recordings.length, 'recording')}. A cell's height is the level.${hasPassedMiss ? ' A check may allow a note to be early or late.' : ''}`}
      more={more}
    >
      {shown.map(({ points, notes: own, ...row }) => (
        <Row {...row} figure={figureOf(points, own)} detail={duration((points.at(-1)?.ms ?? 0) - (points[0]?.ms ?? 0))}>
          {inCells(points).map((cell) => (
            <Cell points={cell} missed={missedOf(own)} />
          ))}
        </Row>
      ))}
    </Card>
  );
}

function shareHeard(notes: HeardNote[]): string {
  return `${number(notes.length - missedOf(notes).length)} of ${number(notes.length)}`;
}

function figureOf(points: SoundPoint[], notes: HeardNote[]): string {
  if (points.every(isSilent)) return 'silence';
  if (notes.length > 0) return shareHeard(notes);
  const hertz = longestPitched(stretchesOf(points))[0]?.hertz;
  return hertz ? `${number(hertz)} Hz` : 'no pitch';
}

function Cell({ points, missed }: { points: SoundPoint[]; missed: HeardNote[] }): JSX.Element {
  const loudest = Math.max(...points.map(({ levelDb = FLOOR_DB }) => levelDb), FLOOR_DB);
  const ms = points[points.length >> 1]?.ms ?? NaN;
  const isMissed = missed.some(({ fromMs, toMs }) => fromMs <= ms && ms < toMs);
  return (
    <span class={isMissed ? 'missed' : undefined} style={{ height: `${100 * Math.min(1 - loudest / FLOOR_DB, 1)}%` }} />
  );
}
