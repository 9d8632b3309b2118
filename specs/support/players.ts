import {
  android,
  fixture,
  type Listener,
  type MediaPlayer,
  needs,
  type PlayerCallbacks,
  type TextureView,
} from 'droidproof';

export interface WatchedPlayer {
  player: MediaPlayer;
  events: Listener<PlayerCallbacks>;
}

/** A new player that reports every callback. */
export async function newPlayer(): Promise<WatchedPlayer> {
  await needs('media-playback');
  const player = await android.MediaPlayer.new();
  const events = await android.listener('MediaPlayer');
  await player.setOnPreparedListener(events);
  await player.setOnVideoSizeChangedListener(events);
  await player.setOnSeekCompleteListener(events);
  await player.setOnInfoListener(events);
  await player.setOnCompletionListener(events);
  await player.setOnErrorListener(events);
  return { player, events };
}

/** A player that has prepared one of the fixture's clips, for a view if one is given. */
export async function preparedPlayer({ file }: { file: string }, view?: TextureView): Promise<WatchedPlayer> {
  const watched = await newPlayer();
  await watched.player.setDataSource(await fixture.openClip(file));
  const texture = await view?.getSurfaceTexture();
  if (texture) await watched.player.setSurface(await android.Surface.new(texture));
  await watched.player.prepare();
  return watched;
}
