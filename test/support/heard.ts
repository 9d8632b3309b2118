import { TIMELINE_TYPES } from '../../src/measure/frames/timelines.js';

const SCALE = [261.63, 293.66, 329.63, 349.23, 392];

/** Five notes of 200 ms, 100 ms after a start and with a pause before the last. `heardAs` gives each one's pitch, if any. */
export function melody(heardAs = (hertz) => hertz) {
  const notes = SCALE.map((hertz, index) => {
    const fromMs = 5100 + 200 * index + (index === 4 ? 300 : 0);
    return { fromMs, toMs: fromMs + 200, hertz };
  });
  const points = Array.from({ length: 150 }, (_, step) => {
    const ms = 5000 + 10 * step;
    const note = notes.find(({ fromMs, toMs }) => fromMs <= ms && ms < toMs);
    const hertz = note && heardAs(note.hertz, notes.indexOf(note));
    return hertz ? { ms, hertz, levelDb: -12 - (ms - note.fromMs) / 20 } : { ms };
  });
  const marks = Object.entries({ start: 5000, pause: 5900, seek: 5910, 'start again': 6180 });
  return { points, notes, marks: marks.map(([label, ms]) => ({ ms, label })) };
}

export const soundAttachment = (path) => ({ name: path, type: TIMELINE_TYPES.sound, path });
