import { type MediaPlayer, poll, sounds } from 'droidproof';
import { type Call, type Prediction, predictAll } from './player-model.js';
import { errorsOf, newPlayer, setClip, setSpeed, type WatchedPlayer } from './players.js';
import type { Failure } from './sequences.js';
import { cellFor, cellInWords } from './state-matrix.js';

const clip = sounds.long;
const [CALLBACK_LIMIT_MS, LIMIT_WHILE_SHRINKING_MS] = [15_000, 3000];
/** After this long the clip could end by itself, which the model does not know of. */
const LONGEST_SEQUENCE_MS = clip.durationMs - 10_000;

const ACTS: Record<Call, (player: MediaPlayer) => Promise<unknown>> = {
  'setDataSource()': (player) => setClip(player, clip),
  'prepare()': (player) => player.prepare(),
  'prepareAsync()': (player) => player.prepareAsync(),
  'start()': (player) => player.start(),
  'pause()': (player) => player.pause(),
  'stop()': (player) => player.stop(),
  'seekTo(0)': (player) => player.seekTo(0),
  'seekTo(3000)': (player) => player.seekTo(3000),
  'play to the end': (player) => player.seekTo(clip.durationMs - 100),
  'getDuration()': (player) => player.getDuration(),
  'getCurrentPosition()': (player) => player.getCurrentPosition(),
  'setLooping(true)': (player) => player.setLooping(true),
  'setLooping(false)': (player) => player.setLooping(false),
  'isLooping()': (player) => player.isLooping(),
  'setVolume()': (player) => player.setVolume(0.5, 0.5),
  'setPlaybackParams()': (player) => setSpeed(player, 1),
  'reset()': (player) => player.reset(),
  'release()': (player) => player.release(),
};

/** How the player differs from the prediction, if it does. */
async function differenceAt(
  watched: WatchedPlayer,
  { call, cell, callback, then }: Prediction,
  limitMs: number,
): Promise<string | undefined> {
  const { player, events } = watched;
  const earlier = events.names.length;
  const since = (): string[] => events.names.slice(earlier);
  const actual = await cellFor(watched, ACTS[call], cell);
  if (actual !== cell) return `${cellInWords(actual)}, where the model says that it ${cellInWords(cell)}`;
  if (callback) {
    const names = await poll(since, (now) => now.includes(callback) || now.includes('onError'), limitMs, 2);
    if (names.includes('onError')) return `is followed by onError(${(await errorsOf(watched)).at(-1)?.join(', ')})`;
    if (!names.includes(callback)) return `is not followed by ${callback}`;
  }
  if (callback !== 'onCompletion' && since().includes('onCompletion')) return 'is followed by onCompletion';
  if (then.state === 'Released') return undefined;
  const isPlaying = await player.isPlaying();
  return isPlaying === (then.state === 'Started') ? undefined : `leaves isPlaying() ${isPlaying}`;
}

/** Makes the calls on a new player, and holds each to the model. */
export async function attemptModelled(
  calls: readonly Call[],
  isShrinking: boolean,
  makePlayer: () => Promise<WatchedPlayer> = newPlayer,
): Promise<Failure | undefined> {
  const predictions = predictAll(calls);
  if (!predictions) return undefined;
  const [watched, began] = [await makePlayer(), performance.now()];
  const limitMs = isShrinking ? LIMIT_WHILE_SHRINKING_MS : CALLBACK_LIMIT_MS;
  let failure: Failure | undefined;
  for (const [index, prediction] of predictions.entries()) {
    if (failure || performance.now() - began > LONGEST_SEQUENCE_MS) break;
    const difference = await differenceAt(watched, prediction, limitMs);
    if (difference) failure = { after: index + 1, complaint: `The last step, ${prediction.call}, ${difference}.` };
  }
  await watched.player.on('main').release();
  return failure;
}
