import {
  android,
  type ClipServer,
  downloadedAt,
  type JavaEvent,
  MediaInfo,
  nanosToMs,
  parseDownload,
  probes,
  wavHeader,
} from 'droidproof';
import { newPlayer, type WatchedPlayer } from './players.js';

/** In uncompressed audio a byte count is a time, so the server knows exactly how much the player can have buffered. */
export const BYTES_PER_SECOND = 44100 * 2 * 2;
export const MIB = 1024 * 1024;

export interface Stream extends WatchedPlayer {
  server: ClipServer;
  /** Lets the server send up to that much of the clip, at that multiple of its own speed; 0 is as fast as it can. */
  release: (seconds: number, speed?: number) => Promise<void>;
  /** The seconds of the clip that had been sent by the time of an event. */
  sentBy: (event: Pick<JavaEvent, 'timeNanos'>) => Promise<number>;
  nextInfo: (what: number) => Promise<JavaEvent>;
}

/** A player whose source is that many seconds of silence on the fixture's server, all of it held. */
export async function heldStream(seconds: number, path = '/clip'): Promise<Stream> {
  const { player, events } = await newPlayer();
  const header = wavHeader(seconds * BYTES_PER_SECOND, 44100, 2);
  const server = await probes.ClipServer.new(header, header.length + seconds * BYTES_PER_SECOND);
  await server.allow(0);
  await player.setDataSource(await server.url(path));
  return {
    player,
    events,
    server,
    async release(upTo, speed = 0) {
      await server.throttle(speed * BYTES_PER_SECOND);
      await server.allow(upTo === Infinity ? Number.MAX_SAFE_INTEGER : Math.round(upTo * BYTES_PER_SECOND));
    },
    sentBy: async ({ timeNanos }) =>
      downloadedAt(parseDownload(await server.rows(), BYTES_PER_SECOND), nanosToMs(timeNanos)) / 1000,
    nextInfo: (what) =>
      events.next('onInfo', { where: (_, info) => info === what, unless: 'onError', limitMs: 30_000 }),
  };
}

/** A minute of which 6 s have come, and which has played until it stalled. */
export async function stalledStream(speed: number): Promise<Stream> {
  const stream = await heldStream(60);
  await stream.release(6);
  await stream.player.prepareAsync();
  await stream.events.next('onPrepared', { unless: 'onError' });
  await stream.player.setPlaybackParams(await (await android.PlaybackParams.new()).setSpeed(speed));
  await stream.nextInfo(MediaInfo.BUFFERING_START);
  return stream;
}

/** The codes of the stream's `onInfo` calls so far. */
export function infosOf({ events }: WatchedPlayer): number[] {
  return events.all('onInfo').map(({ args }) => args[1]);
}
