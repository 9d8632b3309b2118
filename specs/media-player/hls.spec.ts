import {
  calibration,
  type ClipServer,
  FRAME_GRID,
  inconclusive,
  MediaError,
  MediaInfo,
  parseDownload,
  parseVideoUpdates,
  poll,
  probes,
  startTimingControl,
  streamVariants,
  type TextureView,
} from 'droidproof';
import { cameSlowerThanItPlays } from '../support/download-pace.js';
import { BANDWIDTHS, pathsAsked, preparingStream, serveStream, untilAsked } from '../support/hls.js';
import { callbackOrError, setSpeed, type WatchedPlayer } from '../support/players.js';
import { analysePlayback, expectIntact, keepsMoving } from '../support/video.js';
import { availableView } from '../support/views.js';

const { low, high } = streamVariants;
const [LOW_SIZE, HIGH_SIZE] = [low, high].map(({ width, height }) => `${width}x${height}`);

/** Each size that differs from the one before. A player reports 0x0 while it has none. */
function sizesOf({ events }: WatchedPlayer): string[] {
  const sizes = events.all('onVideoSizeChanged').map(({ args: [, width, height] }) => `${width}x${height}`);
  return sizes.filter((size) => size !== '0x0').filter((size, at, all) => size !== all[at - 1]);
}

async function frameReader(view: TextureView, { player }: WatchedPlayer) {
  const reader = await probes.VideoFrameReader.new(FRAME_GRID.columns, FRAME_GRID.rows);
  await reader.follow(view, player);
  return reader;
}

/** Seeks a player that has not started, starts it, and gives the number of the first frame that is shown. */
async function firstFrameFrom(seconds: number, view: TextureView, watched: WatchedPlayer): Promise<number | undefined> {
  const reader = await frameReader(view, watched);
  await watched.player.seekTo(seconds * 1000);
  await watched.events.next('onSeekComplete', { unless: 'onError' });
  await watched.player.start();
  const firstFrame = async () =>
    parseVideoUpdates(await reader.rows())
      .map(({ frame }) => frame)
      .find((frame) => typeof frame === 'number');
  return poll(firstFrame, (frame) => frame !== undefined, 15_000, 10);
}

/** A player is right to leave the high variant if the segments so far have come more slowly than it needs. */
async function requireKeptUpWithHigh(server: ClipServer): Promise<void> {
  if (cameSlowerThanItPlays(parseDownload(await server.rows(), BANDWIDTHS.high / 8))) {
    inconclusive(
      'The device fetched its first segments more slowly than the first variant needs, and rightly left it.',
    );
  }
}

// Once a second a player compares the stated bandwidths with the rate at which its segments have come. It moves down if
// they come too slowly and it has less than 20 s. It moves up if 70% of that rate is enough, and it has more than 15 s.
describe('MediaPlayer with HTTP Live Streaming', () => {
  it('MP-130 it begins with the variant listed first, moves down when the server slows, and plays every part to the end', async () => {
    const [seconds, fastSegments, speed] = [6, 5, 4];
    const [pace, { view }] = [await calibration(), await availableView(high)];
    const { server, segmentBytes } = await serveStream({ variants: ['high', 'low'], seconds, segmentSeconds: 0.5 });
    await server.allow(segmentBytes.slice(0, fastSegments).reduce((sum, bytes) => sum + bytes));
    const control = await startTimingControl({ standsFor: 'worker' });
    const watched = await preparingStream(server, view);
    const { player, events } = watched;
    const hasLeft = async () => (await pathsAsked(server)).includes('/low/list.m3u8');
    await poll(async () => events.names.some((name) => /Prepared|Error/.test(name)) || hasLeft(), Boolean, 15_000, 10);
    if (await hasLeft()) await requireKeptUpWithHigh(server);
    await events.next('onPrepared', { unless: 'onError' });
    expect([await hasLeft(), await player.getDuration()]).toEqual([false, seconds * 1000]);

    // Slower than the clip plays: the next segment but one comes just after the player has looked again.
    await server.throttle(Math.round((segmentBytes[fastSegments] ?? 0) / 1.05));
    await server.allow(Number.MAX_SAFE_INTEGER);
    const reader = await frameReader(view, watched);
    expect(await untilAsked(server, /^\/low/)).toContain('/low/list.m3u8');
    await server.throttle(0);
    await setSpeed(player, speed);
    await events.next('onCompletion', { unless: 'onError' });

    const renderingStart = events.all('onInfo').find(({ args: [, what] }) => what === MediaInfo.VIDEO_RENDERING_START);
    const played = { ...high, frames: seconds * high.fps, fps: speed * high.fps };
    const playback = await analysePlayback(reader, played, player, renderingStart);
    expectIntact(playback);
    const asked = await pathsAsked(server);
    expect([...asked.slice(0, 3), asked.at(-1)]).toEqual(['/list.m3u8', '/high/list.m3u8', '/high/0.ts', '/low/11.ts']);
    const parts = new Set(asked.flatMap((path) => /(\d+)\.ts$/.exec(path)?.[1] ?? []));
    expect(parts.size).toBe(2 * seconds);
    // The size of frames that were all dropped may go unreported, so this comes first.
    await control.judge(keepsMoving(playback, 0.4, pace));
    expect(sizesOf(watched)).toEqual([HIGH_SIZE, LOW_SIZE]);
  });

  it('MP-131 it moves up from the variant listed first when the server is fast, and shows the better one after a seek', async () => {
    const { view } = await availableView(high);
    const seconds = low.frames / low.fps;
    const { server } = await serveStream({ variants: ['low', 'high'], seconds, segmentSeconds: 4 });
    const watched = await preparingStream(server, view);
    await watched.events.next('onPrepared', { unless: 'onError' });
    expect(await watched.player.getDuration()).toBe(seconds * 1000);
    const asked = await untilAsked(server, /^\/high\/5/);
    expect(asked.slice(0, 3)).toEqual(['/list.m3u8', '/low/list.m3u8', '/low/0.ts']);
    // It keeps the first 5 s of what it has, and replaces the rest.
    expect([asked.includes('/high/0.ts'), asked.includes('/high/5.ts')]).toEqual([false, true]);
    expect(await firstFrameFrom(20, view, watched)).toBeGreaterThanOrEqual(20 * high.fps);
    expect(
      await poll(
        () => sizesOf(watched).at(-1),
        (size) => size === HIGH_SIZE,
        5000,
        10,
      ),
    ).toBe(HIGH_SIZE);
  });

  it('MP-132 a seek fetches the segment with that time in it, and shows its frames', async () => {
    const { view } = await availableView(low);
    const { server } = await serveStream({ variants: ['low'], seconds: 20, segmentSeconds: 4 });
    const watched = await preparingStream(server, view);
    await watched.events.next('onPrepared', { unless: 'onError' });
    const before = (await untilAsked(server, /^\/low\/4/)).length;
    const frame = await firstFrameFrom(8, view, watched);
    expect({ asked: (await pathsAsked(server))[before], shown: Math.floor(Number(frame) / low.fps / 4) }).toEqual({
      asked: '/low/2.ts',
      shown: 2,
    });
  });

  it('MP-133 a missing playlist, and a missing segment before the first 1.5 s, each fail to prepare', async () => {
    const outcomeWithout = async (without: string) => {
      const { server } = await serveStream({ variants: ['low'], seconds: 3, segmentSeconds: 1, without });
      const outcome = await callbackOrError(await preparingStream(server), 'onPrepared');
      expect((await pathsAsked(server)).at(-1)).toBe(without);
      return outcome;
    };
    expect(await outcomeWithout('/list.m3u8')).toBe(`onError(${MediaError.UNKNOWN}, ${MediaError.IO})`);
    // The second code is whatever the connection's read returned.
    expect(await outcomeWithout('/low/1.ts')).toMatch(/^onError\(1, -\d+\)$/);
  });
});
