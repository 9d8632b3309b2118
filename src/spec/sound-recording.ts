import type { SoundRecorder } from '../bridge/types/sound-probes.js';
import { parseSoundCaptures, type SoundCapture } from '../measure/sound/captures.js';
import { gaveUp, poll } from '../support/wait.js';

/** Half a capture at 48 kHz, so that they overlap even if one is late. */
export const CAPTURE_INTERVAL_MS = 10;
const FETCH_INTERVAL_MS = 40;
const RECORDER_LIMIT_MS = 60_000;

export async function takeCaptures(recorder: SoundRecorder): Promise<SoundCapture[]> {
  return parseSoundCaptures(await recorder.take());
}

/**
 * Fetches a recording until it will do, or has grown by `limitMs`. That goes by the device's clock, so a slow bridge
 * takes none of the time.
 */
export async function followRecording<Rows extends readonly { ms: number }[]>(
  fetchAll: () => Promise<Rows>,
  isEnough: (rows: Rows) => boolean,
  limitMs: number,
): Promise<Rows> {
  let [beganMs, isOver] = [undefined as number | undefined, false];
  const hasEnded = (rows: Rows): boolean => {
    const nowMs = rows.at(-1)?.ms;
    beganMs ??= nowMs;
    return (isOver = isEnough(rows) || (nowMs !== undefined && nowMs - beganMs! >= limitMs));
  };
  const rows = await poll(fetchAll, hasEnded, limitMs + RECORDER_LIMIT_MS, FETCH_INTERVAL_MS);
  if (!isOver) throw gaveUp(limitMs + RECORDER_LIMIT_MS, 'the recording of sound to go on');
  return rows;
}
