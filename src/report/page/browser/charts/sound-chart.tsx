import type { JSX } from 'preact';
import uPlot from 'uplot';
import type { SoundMark, SoundPoint, SoundTimeline } from '../../../../measure/sound/sound-timeline.js';
import { median } from '../../../../measure/statistics.js';
import {
  extentOf,
  type HeardNote,
  longestPitched,
  pitchName,
  semitoneOf,
  soundName,
  type Stretch,
} from '../attachments/sound-facts.js';
import { number, seconds } from '../format.js';
import { type Box, markMoment, outline, shadeAll, write, xOf, yOf } from './annotations.js';
import { Chart, type Palette, type Plan } from './chart.js';

// Pitch and level are lanes of one chart, whose own scale is from 0 to 1, so that they zoom together and marks cross both.
const [LEVEL_TOP, PITCH_BOTTOM, PITCH_TOP] = [0.24, 0.33, 0.94];
const HEIGHT = 280;
const LABEL_ROOM = 14 / (HEIGHT - 42);
const LOWEST_DB = -120;
const OCTAVES_OF_A = [55, 110, 220, 440, 880, 1760, 3520, 7040, 14_080];
/** A point lasts until the next, but for no more of the usual intervals than this: then the recorder was held up. */
const LONGEST_POINT = 3;
const LONGEST_LABEL = 24;

interface Heard {
  timeline: SoundTimeline;
  stretches: Stretch[];
  notes: HeardNote[];
}

interface Lane {
  placeOf: (value: number) => number;
  ticks: [place: number, label: string][];
}

export function SoundChart({ label, ...heard }: Heard & { label: string }): JSX.Element {
  return <Chart label={label} height={HEIGHT} subject={heard.timeline} plan={(palette) => planOf(heard, palette)} />;
}

function planOf(heard: Heard, palette: Palette): Plan {
  const { points, marks = [] } = heard.timeline;
  const extent = extentOf(heard.timeline);
  const [pitch, level] = [pitchLane(heard), levelLane(points)];
  const ticks = [...level.ticks, ...pitch.ticks].sort(([a], [b]) => a - b);
  const usualMs = median(points.slice(1).map(({ ms }, index) => ms - (points[index]?.ms ?? ms))) || 1;
  const boxOf = (chart: uPlot, fromMs: number, toMs: number, top: number, bottom: number, leastHeight = 0): Box => {
    const [left, right] = [xOf(chart, fromMs - extent.fromMs), xOf(chart, toMs - extent.fromMs)];
    const height = Math.max(yOf(chart, bottom) - yOf(chart, top), leastHeight * uPlot.pxRatio);
    return [left, yOf(chart, (top + bottom) / 2) - height / 2, Math.max(right - left, uPlot.pxRatio), height];
  };
  const drawNotes = (chart: uPlot, isHeard: boolean): void => {
    const boxes = heard.notes
      .filter((note) => note.isHeard === isHeard)
      .map(({ fromMs, toMs, hertz }) =>
        boxOf(chart, fromMs, toMs, pitch.placeOf(hertz * 2 ** (1 / 24)), pitch.placeOf(hertz / 2 ** (1 / 24)), 9),
      );
    shadeAll(chart, isHeard ? palette['accent-soft'] : palette['bad-soft'], boxes);
    if (!isHeard) outline(chart, palette.bad, boxes);
  };
  const drawSound = (chart: uPlot): void => {
    const [levels, pitches]: [Box[], Box[]] = [[], []];
    for (const [index, { ms, levelDb, hertz }] of points.entries()) {
      const toMs = Math.min(points[index + 1]?.ms ?? ms + usualMs, ms + LONGEST_POINT * usualMs);
      // Silence is a thin line, which tells it from a time that was not recorded.
      levels.push(boxOf(chart, ms, toMs, levelDb === undefined ? 0 : level.placeOf(levelDb), 0, 2));
      if (hertz) pitches.push(boxOf(chart, ms, toMs, pitch.placeOf(hertz), pitch.placeOf(hertz), 3));
    }
    for (const isHeard of [true, false]) drawNotes(chart, isHeard);
    shadeAll(chart, palette.edge, levels);
    shadeAll(chart, palette.accent, pitches);
    drawMarks(chart, palette, marks, extent.fromMs);
  };
  // A place with no point at each end makes room for the notes and marks that lie beyond the recording.
  const places = [undefined, ...points, undefined];
  const times = [0, ...points.map(({ ms }) => ms - extent.fromMs), extent.toMs - extent.fromMs + usualMs];
  return {
    data: [times, times.map(() => 0)],
    series: [{}, { paths: () => null, points: { show: false } }],
    scales: { x: { time: false }, y: { range: [0, 1] } },
    x: { space: 70, values: (_, splits) => splits.map(seconds) },
    y: { splits: ticks.map(([place]) => place), values: ticks.map(([, label]) => label) },
    hooks: { draw: [drawSound] },
    describe(index) {
      const point = places[index];
      if (!point) return '';
      const loudness = point.levelDb === undefined ? '' : `, ${number(point.levelDb)} dB`;
      return `At ${seconds(point.ms - extent.fromMs)}: ${soundName(point)}${loudness}`;
    },
  };
}

/** Semitones are equally far apart, over an octave at least. It names what was expected and heard, where there is room. */
function pitchLane({ timeline: { points }, stretches, notes }: Heard): Lane {
  const all = [...points, ...notes].flatMap(({ hertz }) => (hertz ? semitoneOf(hertz) : []));
  const [low = 69, high = 69] = [all.sort((a, b) => a - b)[0], all.at(-1)];
  const span = Math.max((high - low) * 1.1 + 1, 12);
  const placeOf = (hertz: number): number =>
    PITCH_BOTTOM + (PITCH_TOP - PITCH_BOTTOM) * (0.5 + (semitoneOf(hertz) - (low + high) / 2) / span);
  const ticks: Lane['ticks'] = [];
  const steady = longestPitched(stretches).filter(({ fromMs, toMs }) => toMs - fromMs >= 50);
  for (const hertz of [...[...notes, ...steady].flatMap((each) => each.hertz ?? []), ...OCTAVES_OF_A]) {
    const place = placeOf(hertz);
    const hasRoom = ticks.every(([other]) => Math.abs(other - place) >= LABEL_ROOM);
    if (hasRoom && place >= PITCH_BOTTOM && place <= PITCH_TOP) ticks.push([place, pitchName(hertz)]);
  }
  return { placeOf, ticks };
}

function levelLane(points: SoundPoint[]): Lane {
  const quietest = points.reduce((least, { levelDb = 0 }) => Math.min(least, levelDb), -40);
  const floor = Math.max(20 * Math.floor(quietest / 20) - 20, LOWEST_DB);
  const placeOf = (levelDb: number): number => LEVEL_TOP * Math.min(Math.max(1 - levelDb / floor, 0.05), 1);
  const named = [0, floor / 2].map((levelDb): [number, string] => [placeOf(levelDb), `${number(levelDb)} dB`]);
  return { placeOf, ticks: [...named, [0, 'silence']] };
}

/** Each label takes the first of two rows that has room for it. The table has those that find none. */
function drawMarks(chart: uPlot, palette: Palette, marks: SoundMark[], originMs: number): void {
  const { left, top, width } = chart.bbox;
  const taken = [-Infinity, -Infinity];
  let last = -Infinity;
  for (const { ms, label } of marks.toSorted((a, b) => a.ms - b.ms)) {
    const x = xOf(chart, ms - originMs);
    if (x < left || x > left + width || x < last + uPlot.pxRatio / 2) continue;
    last = x;
    markMoment(chart, palette.muted, ms - originMs, '');
    const words = label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL)}…` : label;
    const room = (4 + 3.5 * words.length) * uPlot.pxRatio;
    // The second row is among the lines, so there a label stands beside its own.
    const centreIn = (row: number): number => Math.min(x + row * room, chart.ctx.canvas.width - room);
    const row = taken.findIndex((end, each) => end <= centreIn(each) - room);
    if (row >= 0) taken[row] = write(chart, palette.text, words, centreIn(row), top + row * 14 * uPlot.pxRatio);
  }
}
