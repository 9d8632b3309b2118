import { type Ear, hertzOfNote, listen, type MediaPlayer, midiFile } from 'droidproof';
import { newPlayer, setClip, type WatchedPlayer } from './players.js';

/** Of the instruments of General MIDI, it has the strongest fundamental in both Android's synthesiser and the JDK's. */
const HARP = 46;
/** No note is a harmonic of another, or a whole tone from one. */
const NOTES = [72, 79, 76, 83];

/** Each note lasts a quarter of a second. */
export const TUNE = {
  midi: midiFile(
    NOTES.map((pitch) => ({ pitch, ticks: 16 })),
    { instrument: HARP },
  ),
  hertz: NOTES.map(hertzOfNote),
};

export interface HeardPlayer extends WatchedPlayer {
  ear: Ear;
}

type Source = { file: string } | ((player: MediaPlayer) => Promise<void>);

/** A prepared player in a session of its own, which is being recorded. */
export async function heardPlayer(source: Source, name?: string): Promise<HeardPlayer> {
  const watched = await newPlayer();
  const ear = await listen(watched.player, { name });
  await prepare(watched, source);
  return { ...watched, ear };
}

export async function prepare({ player, events }: WatchedPlayer, source: Source): Promise<void> {
  await (typeof source === 'function' ? source(player) : setClip(player, source));
  await player.prepare();
  // Android's own handling of this callback queries the player, so it must be over before the state changes again.
  await events.next('onPrepared');
}

/** Like `Promise.all`, but every player is heard out, so that each has its attachment and its line in the failure. */
export async function expectAll(hearings: Promise<unknown>[]): Promise<void> {
  const errors = (await Promise.allSettled(hearings)).flatMap((end) =>
    end.status === 'rejected' ? [end.reason as Error] : [],
  );
  const failures = errors.filter(({ name }) => name === 'AssertionError');
  const [first] = [...failures, ...errors];
  if (!first) return;
  if (failures.length > 1) first.message = failures.map(({ message }) => message).join('\n');
  throw first;
}
