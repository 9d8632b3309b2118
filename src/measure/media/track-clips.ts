import type { VideoClip } from './clips.js';

export interface Cue {
  fromMs: number;
  toMs: number;
  text: string;
}

/** The third follows a gap. */
function threeCues(first: string, second: string, third: string): [Cue, Cue, Cue] {
  return [
    { fromMs: 100, toMs: 250, text: first },
    { fromMs: 250, toMs: 400, text: second },
    { fromMs: 500, toMs: 700, text: third },
  ];
}

/** An MP4 with two tracks of sound and two of timed text (tx3g). `index` is a track's place in the file. */
export const multilingualClip = {
  file: 'languages.mp4',
  durationMs: 10_000,
  sounds: [
    { index: 0, language: 'eng', hertz: 440 },
    { index: 1, language: 'fra', hertz: 880 },
  ],
  texts: [
    { index: 2, language: 'eng', cues: threeCues('One', 'Two,\non two lines', 'Three ♪') },
    { index: 3, language: 'spa', cues: threeCues('Uno', '¿Dos?', '¡Tres!') },
  ],
} as const;

// Longer than the 30 s that a player fetches ahead: one that has fetched everything switches no more.
const STREAM = { fps: 10, frames: 360, keyFrameInterval: 5 };

/** The same frames and tone in two sizes, as MPEG transport streams with their tables before each key frame. */
export const streamVariants = {
  low: { file: 'variant-low.mpegts', width: 240, height: 160, ...STREAM },
  high: { file: 'variant-high.mpegts', width: 320, height: 240, ...STREAM },
} satisfies Record<string, VideoClip>;

/** The cues as a SubRip file. */
export function subRip(cues: readonly Cue[]): string {
  const time = (ms: number): string => new Date(ms).toISOString().slice(11, -1).replace('.', ',');
  return cues.map(({ fromMs, toMs, text }, at) => `${at + 1}\n${time(fromMs)} --> ${time(toMs)}\n${text}\n\n`).join('');
}
