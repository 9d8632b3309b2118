import {
  type ClipServer,
  downloadedAt,
  type JavaEvent,
  letPass,
  MediaInfo,
  nanosToMs,
  parseDownload,
  poll,
  probes,
  wavHeader,
} from 'droidproof';
import { newPlayer, setSpeed, type WatchedPlayer } from './players.js';

/** The highest that Android mixes. At 44.1 kHz one batch would be 11.9 s, which hides the marks. */
const SAMPLE_RATE = 192_000;
/** In uncompressed audio a byte count is a time, so the server knows exactly how much the player can have buffered. */
export const BYTES_PER_SECOND = SAMPLE_RATE * 2 * 2;
/** Android reads a WAV in batches of up to 64 packets of 32 KiB, out of pages of 64 KiB, and only then tests a mark. */
export const BATCH_SECONDS = ((64 * 32 + 64) * 1024) / BYTES_PER_SECOND;
/** Where `stalledStream` is held: past the second batch, which is the first to end above the initial mark. */
export const HELD_SECONDS = 6;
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
  const header = wavHeader(seconds * BYTES_PER_SECOND, SAMPLE_RATE, 2);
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

/** Sends up to that much of the clip, and then gives the player that long to act on it. */
export async function sendUpTo({ release, server }: Stream, seconds: number, waitMs: number): Promise<void> {
  const bytes = Math.round(seconds * BYTES_PER_SECOND);
  await release(seconds);
  const sent = await poll(
    () => server.sent(),
    (count) => count >= bytes,
    30_000,
  );
  expect(Number(sent)).toBe(bytes);
  await letPass(waitMs);
}

/** A minute of which 6 s have come, and which has played until it stalled. */
export async function stalledStream(speed: number): Promise<Stream> {
  const stream = await heldStream(60);
  await stream.release(HELD_SECONDS);
  await stream.player.prepareAsync();
  await stream.events.next('onPrepared', { unless: 'onError' });
  await setSpeed(stream.player, speed);
  await stream.nextInfo(MediaInfo.BUFFERING_START);
  return stream;
}

/** The codes of the stream's `onInfo` calls so far. */
export function infosOf({ events }: WatchedPlayer): number[] {
  return events.all('onInfo').map(({ args }) => args[1]);
}
