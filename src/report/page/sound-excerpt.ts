import type { SoundPoint, SoundTimeline } from '../../measure/sound/sound-timeline.js';

/** Over three minutes at a point every 10 ms, and many to each pixel of a chart. */
const MOST_POINTS = 20_000;
const MOST_NOTES_OR_MARKS = 2000;

/** As much of a recording as the page draws, with its points in order of time. */
export function soundExcerpt({ points, notes = [], marks = [] }: SoundTimeline): {
  timeline: SoundTimeline;
  isExcerpt: boolean;
} {
  return {
    timeline: {
      points: thinned(points.toSorted((a, b) => a.ms - b.ms)),
      notes: notes.slice(0, MOST_NOTES_OR_MARKS),
      marks: marks.slice(0, MOST_NOTES_OR_MARKS),
    },
    isExcerpt: points.length > MOST_POINTS || Math.max(notes.length, marks.length) > MOST_NOTES_OR_MARKS,
  };
}

/** Past the limit, the quietest and the loudest of several stand for them, so a gap or a click still shows. */
function thinned(points: SoundPoint[]): SoundPoint[] {
  if (points.length <= MOST_POINTS) return points;
  const size = Math.ceil((2 * points.length) / MOST_POINTS);
  const levelOf = ({ levelDb = -Infinity }: SoundPoint): number => levelDb;
  return Array.from({ length: Math.ceil(points.length / size) }, (_, index) => {
    const group = points.slice(index * size, (index + 1) * size);
    const quietest = group.reduce((least, point) => (levelOf(point) < levelOf(least) ? point : least));
    const loudest = group.reduce((most, point) => (levelOf(point) >= levelOf(most) ? point : most));
    return group.filter((point) => point === quietest || point === loudest);
  }).flat();
}
