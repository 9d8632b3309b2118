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
  tracks: Track[];
  contactSheet: { path: string; timesMs: number[] } | null;
  error: string | null;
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
    tracks: [],
    contactSheet: null,
    error: null,
  };
}

export function describePlayResult(result: PlayResult): string {
  const { durationMs, playedMs, width, height, firstFrameMs, framesShown, framesDropped, contactSheet } = result;
  const seconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`;
  const dropped = framesDropped === null ? 'an unknown number' : framesDropped;
  const rows: [string, string | false][] = [
    ...result.tracks.map(({ type, description }): [string, string] => ['Track', `${type}: ${description}`]),
    ['Duration', durationMs !== null && seconds(durationMs)],
    ['Played', playedMs !== null && seconds(playedMs)],
    ['Size', width !== null && `${width}x${height}`],
    ['First frame', firstFrameMs !== null && `${firstFrameMs} ms after start()`],
    ['Frames', framesShown !== null && `${framesShown} shown, ${dropped} dropped`],
    ['Pictures', contactSheet !== null && `${contactSheet.path}, from ${contactSheet.timesMs.map(seconds).join(', ')}`],
  ];
  const lines = rows.flatMap(([name, value]) => (value === false ? [] : [`  ${name.padEnd(13)}${value}`]));
  return printable([result.playable ? 'It plays.' : `It does not play. ${result.error}`, ...lines].join('\n'));
}
