import { sounds } from 'droidproof';
import { newPlayer, preparedPlayer, setClip, type WatchedPlayer } from './players.js';
import { heldStream } from './streaming.js';

async function after(
  start: Promise<WatchedPlayer>,
  step: (watched: WatchedPlayer) => Promise<unknown>,
): Promise<WatchedPlayer> {
  const watched = await start;
  await step(watched);
  return watched;
}

const initialized = () => after(newPlayer(), ({ player }) => setClip(player, sounds.long));
const prepared = () => preparedPlayer(sounds.long);
const started = () => after(prepared(), ({ player }) => player.start());

/** How to get a new player into each state, in the order of the matrix's columns. */
export const STATES = {
  Idle: () => newPlayer(),
  Initialized: initialized,
  // Over HTTP, since a MediaDataSource that blocks would also block reset and release.
  Preparing: () => after(heldStream(10), ({ player }) => player.prepareAsync()),
  Prepared: prepared,
  Started: started,
  Paused: () => after(started(), ({ player }) => player.pause()),
  Stopped: () => after(started(), ({ player }) => player.stop()),
  // A long clip, so that it is still playing when that is asked after it has been started again. It starts before the
  // seek, as on API 24 and 25 a paused player that is near the end completes too.
  Completed: () =>
    after(started(), async ({ player, events }) => {
      await player.seekTo(sounds.long.durationMs - 100);
      await events.next('onCompletion', { unless: 'onError' });
    }),
  Error: () => after(initialized(), ({ player, events }) => player.start().then(() => events.next('onError'))),
  Released: () => after(newPlayer(), ({ player }) => player.release()),
} satisfies Record<string, () => Promise<WatchedPlayer>>;

export type State = keyof typeof STATES;
