import { printable } from '../support/text.js';

export interface Track {
  type: string;
  /** Android's own description, which has the format. */
  description: string;
}

/** What `droidproof play --json` prints. What was not measured is null. */
export interface PlayResult {
  playable: boolean;
  durationMs: number | null;
  width: number | null;
  height: number | null;
  /** How much of the file was played. The frame counts are for that part. */
  playedMs: number | null;
  firstFrameMs: number | null;
  framesShown: number | null;
  /** Needs the player's own count of frames, which exists from API 26. */
  framesDropped: number | null;
  /** In the part that was played. `peakHz` is the frequency that was the strongest most often. */
  sound: { heard: boolean; peakHz: number | null } | null;
  tracks: Track[];
  contactSheet: { path: string; timesMs: number[] } | null;
  error: string | null;
  /** Set if Android plays the format and the host device cannot, so that the file was not judged. */
  hostLimit: string | null;
  notes: string[];
}

export function unplayed(): PlayResult {
  return {
    playable: false,
    durationMs: null,
    width: null,
    height: null,
    playedMs: null,
    firstFrameMs: null,
    framesShown: null,
    framesDropped: null,
    sound: null,
    tracks: [],
    contactSheet: null,
    error: null,
    hostLimit: null,
    notes: [],
  };
}

export function seconds(ms: number): string {
  return `${(ms / 1000).toFixed(2)} s`;
}

function describeSound({ heard, peakHz }: NonNullable<PlayResult['sound']>): string {
  if (!heard) return 'none was heard';
  return peakHz === null ? 'heard' : `heard, strongest at ${peakHz} Hz`;
}

export function describePlayResult(result: PlayResult): string {
  const { durationMs, playedMs, width, height, firstFrameMs, framesShown, framesDropped, contactSheet } = result;
  const dropped = framesDropped === null ? 'an unknown number' : framesDropped;
  const rows: [string, string | false][] = [
    ...result.tracks.map(({ type, description }): [string, string] => ['Track', `${type}: ${description}`]),
    ['Duration', durationMs !== null && seconds(durationMs)],
    ['Played', playedMs !== null && seconds(playedMs)],
    ['Size', width !== null && `${width}x${height}`],
    ['First frame', firstFrameMs !== null && `${firstFrameMs} ms after start()`],
    ['Frames', framesShown !== null && `${framesShown} shown, ${dropped} dropped`],
    ['Sound', result.sound !== null && describeSound(result.sound)],
    ['Pictures', contactSheet !== null && `${contactSheet.path}, from ${contactSheet.timesMs.map(seconds).join(', ')}`],
  ];
  const lines = rows.flatMap(([name, value]) => (value === false ? [] : [`  ${name.padEnd(13)}${value}`]));
  const failure = `${result.hostLimit === null ? 'It does not play' : 'Not judged'}. ${result.error}`;
  return printable([result.playable ? 'It plays.' : failure, ...lines, ...result.notes].join('\n'));
}
