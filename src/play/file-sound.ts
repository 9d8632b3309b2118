import { JavaException } from '../bridge/java-exception.js';
import type { MediaPlayer } from '../bridge/types/media.js';
import { commonestFrequency } from '../measure/sound/tones.js';
import { type Ear, listen } from '../spec/listening.js';
import { controlOfSession } from '../spec/sound-control.js';
import type { PlayResult } from './play-result.js';

/** About the length of a capture, so that hardly any sound falls between two. */
const INTERVAL_MS = 20;
/** A short sound may still be on its way out when its player completes. */
const TAIL_MS = 200;

/** Once the file has played, gives what was heard, or a note on why that is not known. */
export type Hearing = () => Promise<Pick<PlayResult, 'sound' | 'notes'>>;

/** For a player that has no source yet. A device that cannot be heard still plays the file. */
export async function startHearing(player: MediaPlayer): Promise<Hearing> {
  const control = await controlOfSession();
  const ear = typeof control === 'string' ? control : await listen(player, { intervalMs: INTERVAL_MS }).catch(reasonOf);
  return async () => {
    const sound = typeof ear === 'string' ? ear : await soundOf(ear).catch(reasonOf);
    return typeof sound === 'string'
      ? { sound: null, notes: [`Sound was not measured: ${sound}.`] }
      : { sound, notes: [] };
  };
}

async function soundOf(ear: Ear): Promise<PlayResult['sound']> {
  const moments = await ear.until((heard) => commonestFrequency(heard) !== undefined, TAIL_MS);
  await ear.close();
  const peakHz = commonestFrequency(moments);
  return { heard: moments.some(({ sound }) => sound), peakHz: peakHz === undefined ? null : Math.round(peakHz) };
}

function reasonOf(error: unknown): string {
  if (error instanceof JavaException) return error.message;
  throw error;
}
