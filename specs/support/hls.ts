import { type ClipServer, fixture, needs, poll, probes, sounds, streamVariants, type TextureView } from 'droidproof';
import { newPlayer, showIn, type WatchedPlayer } from './players.js';

const PACKET_BYTES = 188;

export type VariantName = keyof typeof streamVariants;

/**
 * What the master playlist states, in bits a second. It is well above the clips' own rates, so that a server that is slow
 * for the high variant need not be waited for long.
 */
export const BANDWIDTHS: Record<VariantName, number> = { low: 80_000, high: 200_000 };

export interface StreamLayout {
  /** In the master playlist's order. */
  variants: VariantName[];
  seconds: number;
  segmentSeconds: number;
  /** A path that is not served. */
  without?: string;
}

export interface ServedStream {
  server: ClipServer;
  /** The size of each segment of the first variant. */
  segmentBytes: number[];
}

const pieces = new Map<VariantName, Buffer[]>();

/** The variant, cut before each key frame, which is where its program table is. */
async function piecesOf(name: VariantName): Promise<Buffer[]> {
  if (!pieces.has(name)) {
    const clip = await fixture.readClip(streamVariants[name].file);
    const packets = Array.from({ length: clip.length / PACKET_BYTES }, (_, index) => index * PACKET_BYTES);
    const tables = packets.filter((at) => (clip.readUInt16BE(at + 1) & 0x1fff) === 0);
    expect(tables).toHaveLength(streamVariants[name].frames / streamVariants[name].keyFrameInterval);
    pieces.set(
      name,
      tables.map((at, index) => clip.subarray(at, tables[index + 1])),
    );
  }
  return pieces.get(name) ?? [];
}

async function segmentsOf(name: VariantName, { seconds, segmentSeconds }: StreamLayout): Promise<Buffer[]> {
  const [all, { fps, keyFrameInterval }] = [await piecesOf(name), streamVariants[name]];
  const each = (segmentSeconds * fps) / keyFrameInterval;
  return Array.from({ length: seconds / segmentSeconds }, (_, at) =>
    Buffer.concat(all.slice(at * each, (at + 1) * each)),
  );
}

/** Each segment is given by its lines: its address, after any tags of its own. */
function mediaPlaylist(segments: string[], segmentSeconds: number): string {
  return [
    ...['#EXTM3U', '#EXT-X-VERSION:4', `#EXT-X-TARGETDURATION:${Math.ceil(segmentSeconds)}`],
    ...segments.map((segment) => `#EXTINF:${segmentSeconds},\n${segment}`),
    '#EXT-X-ENDLIST\n',
  ].join('\n');
}

function masterPlaylist(variants: VariantName[]): string {
  const entries = variants.map((name) => {
    const { width, height } = streamVariants[name];
    return `#EXT-X-STREAM-INF:BANDWIDTH=${BANDWIDTHS[name]},RESOLUTION=${width}x${height}\n${name}/list.m3u8\n`;
  });
  return `#EXTM3U\n${entries.join('')}`;
}

/** Serves /list.m3u8, and for each variant such paths as /low/list.m3u8 and /low/0.ts. */
export async function serveStream(layout: StreamLayout): Promise<ServedStream> {
  await needs('hls');
  const files = new Map<string, Buffer>([['/list.m3u8', Buffer.from(masterPlaylist(layout.variants))]]);
  const sizes: number[][] = [];
  for (const name of layout.variants) {
    const segments = await segmentsOf(name, layout);
    const names = segments.map((_, index) => `${index}.ts`);
    files.set(`/${name}/list.m3u8`, Buffer.from(mediaPlaylist(names, layout.segmentSeconds)));
    segments.forEach((segment, index) => files.set(`/${name}/${names[index]}`, segment));
    sizes.push(segments.map(({ length }) => length));
  }
  files.delete(layout.without ?? '');
  const server = await probes.ClipServer.new(new Uint8Array(), 0);
  await Promise.all([...files].map(([path, content]) => server.put(path, content)));
  return { server, segmentBytes: sizes[0] ?? [] };
}

/** A player that has begun to prepare the server's /list.m3u8. */
export async function preparingStream(server: ClipServer, view?: TextureView): Promise<WatchedPlayer> {
  const watched = await newPlayer();
  await watched.player.setDataSource(await server.url('/list.m3u8'));
  if (view) await showIn(watched.player, view);
  await watched.player.prepareAsync();
  return watched;
}

export async function pathsAsked(server: ClipServer): Promise<string[]> {
  return (await server.requests()).map((request) => request.replace(/ \d+$/, ''));
}

/** The paths asked for so far, once one of them matches, or else after 15 s. */
export function untilAsked(server: ClipServer, path: RegExp): Promise<string[]> {
  return poll(
    () => pathsAsked(server),
    (paths) => paths.some((asked) => path.test(asked)),
    15_000,
    10,
  );
}

/** A player that is preparing sound in half-second ranges of one file, of which the server sends only that much. */
export async function streamHeldAt(
  seconds: number,
): Promise<WatchedPlayer & { server: ClipServer; allowedBytes: number }> {
  await needs('hls');
  const { durationMs, file } = sounds.transportStream;
  const [clip, segmentSeconds] = [await fixture.readClip(file), 0.5];
  const count = durationMs / 1000 / segmentSeconds;
  const length = Math.floor(clip.length / PACKET_BYTES / count) * PACKET_BYTES;
  const ranges = Array.from({ length: count }, (_, index) => `#EXT-X-BYTERANGE:${length}@${index * length}\nclip`);
  const [server, allowedBytes] = [await probes.ClipServer.new(clip, clip.length), (length * seconds) / segmentSeconds];
  await server.setPlaylist(mediaPlaylist(ranges, segmentSeconds));
  await server.allow(allowedBytes);
  return { ...(await preparingStream(server)), server, allowedBytes };
}
