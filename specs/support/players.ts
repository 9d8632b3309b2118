import {
  android,
  fixture,
  type Listener,
  type MediaPlayer,
  needs,
  type PlayerCallbacks,
  poll,
  probes,
  type TextureView,
} from 'droidproof';

export const ILLEGAL_STATE = 'IllegalStateException';
export const ILLEGAL_ARGUMENT = 'IllegalArgumentException';
/** Bytes that no extractor takes for media. */
export const NOT_MEDIA = Buffer.from('This is text, and not a clip. '.repeat(200));

export interface WatchedPlayer {
  player: MediaPlayer;
  events: Listener<PlayerCallbacks>;
}

/** Has a player report every callback. Its error listener handles errors, unless told not to. */
export async function watch(player: MediaPlayer, { handlesErrors = true } = {}): Promise<WatchedPlayer> {
  const events = await android.listener('MediaPlayer', { onError: handlesErrors });
  await Promise.all([
    player.setOnPreparedListener(events),
    player.setOnVideoSizeChangedListener(events),
    player.setOnSeekCompleteListener(events),
    player.setOnInfoListener(events),
    player.setOnBufferingUpdateListener(events),
    player.setOnCompletionListener(events),
    player.setOnErrorListener(events),
  ]);
  return { player, events };
}

export async function newPlayer(options?: { handlesErrors: boolean }): Promise<WatchedPlayer> {
  await needs('media-playback');
  return watch(await android.MediaPlayer.new(), options);
}

export async function setClip(player: MediaPlayer, { file }: { file: string }): Promise<void> {
  const clip = await fixture.openClip(file);
  await player.setDataSource(clip);
  await clip.close();
}

export async function showIn(player: MediaPlayer, view: TextureView): Promise<void> {
  const texture = await view.getSurfaceTexture();
  if (!texture) throw new Error('The view has no texture.');
  const surface = await android.Surface.new(texture);
  await player.setSurface(surface);
  await surface.release();
}

/** A player that has prepared one of the fixture's clips, for a view if one is given. */
export async function preparedPlayer(clip: { file: string }, view?: TextureView): Promise<WatchedPlayer> {
  const watched = await newPlayer();
  await setClip(watched.player, clip);
  if (view) await showIn(watched.player, view);
  await watched.player.prepare();
  // Android's own handling of this callback queries the player, so it must be over before the state changes again.
  await watched.events.next('onPrepared');
  return watched;
}

/** A new player with those bytes as its source, in an ordinary file. */
export async function playerOfFile(content: Uint8Array): Promise<WatchedPlayer> {
  const watched = await newPlayer();
  await watched.player.setDataSource(await (await probes.Descriptors.ofFile(content)).getFileDescriptor());
  return watched;
}

/** Prepares a player that has a source, checks its duration, and plays it to the end. */
export async function expectToPlay(
  { player, events }: WatchedPlayer,
  { durationMs }: { durationMs: number },
): Promise<void> {
  await player.prepare();
  expect(Math.abs((await player.getDuration()) - durationMs)).toBeLessThanOrEqual(70);
  await player.start();
  await events.next('onCompletion', { unless: 'onError' });
}

/** The position once it has reached at least that, or else what it is after 10 s. */
export function positionPast(player: MediaPlayer, ms: number): Promise<number> {
  return poll(
    () => player.getCurrentPosition(),
    (position) => position >= ms,
    10_000,
    10,
  );
}

export async function setSpeed(player: MediaPlayer, speed: number): Promise<void> {
  await player.setPlaybackParams(await (await android.PlaybackParams.new()).setSpeed(speed));
}

/** The codes of each error so far, once the callbacks that are queued have been made. */
export async function errorsOf({ events }: WatchedPlayer): Promise<number[][]> {
  await android.settle();
  return events.all('onError').map(({ args: [, what, extra] }) => [what, extra]);
}

/** Waits for that callback or an error, and says in words which came: an error with its codes, or 'nothing'. */
export async function callbackOrError(
  { events }: WatchedPlayer,
  name: keyof PlayerCallbacks,
  limitMs = 15_000,
): Promise<string> {
  await poll(
    () => events.names,
    (names) => names.includes(name) || names.includes('onError'),
    limitMs,
    10,
  );
  const [error] = events.all('onError');
  if (error) return `onError(${error.args[1]}, ${error.args[2]})`;
  return events.names.includes(name) ? name : 'nothing';
}

export async function metricOf(player: MediaPlayer, name: string): Promise<string | number | bigint | null> {
  return (await (await player.getMetrics())?.get(`android.media.mediaplayer.${name}`)) ?? null;
}
