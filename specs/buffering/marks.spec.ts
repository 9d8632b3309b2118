import {
  android,
  device,
  fixture,
  letPass,
  MediaInfo,
  nanosToMs,
  needs,
  needsApi,
  observe,
  poll,
  probes,
  sounds,
  startTimingControl,
  type Timing,
  type JavaEvent,
} from 'droidproof';
import { newPlayer, playerOfFile } from '../support/players.js';
import { BYTES_PER_SECOND, heldStream, infosOf, MIB, stalledStream, type Stream } from '../support/streaming.js';

/** What the download may run past a mark: a page of the cache, the socket's buffer, and the time that a callback takes. */
const OVERSHOOT_SECONDS = 3;

/** Lets the rest of the clip come at that multiple of its speed, and gives the seconds sent by the time of an event. */
async function sentByMark(
  stream: Stream,
  speed: number,
  mark: number,
  event: () => Promise<JavaEvent>,
): Promise<Timing> {
  const [fromNanos] = await Promise.all([android.now(), stream.release(Infinity, speed)]);
  const reached = await event();
  return {
    name: 'Seconds of the clip sent',
    value: await stream.sentBy(reached),
    atMost: mark + OVERSHOOT_SECONDS,
    gross: 2 * mark + OVERSHOOT_SECONDS,
    unitMs: 1000 / speed,
    during: { fromMs: nanosToMs(fromNanos), toMs: nanosToMs(reached.timeNanos) },
  };
}

describe('The buffering marks, from outside', () => {
  it('BP-15 before API 28, it is prepared above 5 s, stalls below 2 s and resumes above 15 s', async () => {
    needsApi(24, 27);
    await needs('old-buffering-marks');
    const stream = await stalledStream(1);
    const played = (await stream.player.getCurrentPosition()) / 1000;
    await stream.release(Infinity, 4);
    const buffered = (await stream.sentBy(await stream.nextInfo(MediaInfo.BUFFERING_END))) - played;
    // These levels look at the cache once a second, and what the decoder has taken is no longer in it.
    expect(6 - played).toBeGreaterThan(0.5);
    expect(buffered).toBeGreaterThanOrEqual(15);
    const early = await heldStream(60);
    await early.release(3);
    await early.player.prepareAsync();
    await letPass(2500);
    expect(early.events.names).not.toContain('onPrepared');
  });

  it('BP-16 it is not prepared until 5 s have come', async () => {
    needsApi(28);
    const [stream, control] = [await heldStream(60), await startTimingControl({ standsFor: 'worker' })];
    await stream.release(3);
    await stream.player.prepareAsync();
    await poll(
      () => stream.server.sent(),
      (sent) => sent >= 3 * BYTES_PER_SECOND,
      10_000,
    );
    await letPass(700);
    expect(stream.events.names).not.toContain('onPrepared');
    const sent = await sentByMark(stream, 4, 5, () => stream.events.next('onPrepared', { unless: 'onError' }));
    expect(sent.value).toBeGreaterThanOrEqual(5);
    await control.judge(sent);
  });

  it('BP-17 it plays until it runs dry, with no low mark of 2 s (only observed before API 35)', async () => {
    needsApi(28);
    const { player } = await stalledStream(1);
    const unplayedSeconds = 6 - (await player.getCurrentPosition()) / 1000;
    // Only API 35's source was read for this.
    if (device.apiLevel < 35) observe('less than 2 s were left', unplayedSeconds < 2, true);
    else expect(unplayedSeconds).toBeLessThan(2);
  });

  it('BP-18 after a stall it waits for 15 s', async () => {
    needsApi(28);
    const [stream, control] = [await stalledStream(4), await startTimingControl({ standsFor: 'worker' })];
    const played = (await stream.player.getCurrentPosition()) / 1000;
    const sent = await sentByMark(stream, 12, 6 + 15, () => stream.nextInfo(MediaInfo.BUFFERING_END));
    expect(sent.value - played).toBeGreaterThanOrEqual(15);
    await control.judge(sent);
  });

  it('BP-19 the download pauses near 20 MiB, and goes on when less than 4 MiB is left', async () => {
    const { player, events, server, release } = await heldStream(400);
    const sentMib = async () => Number(await server.sent()) / MIB;
    await release(Infinity);
    await player.prepareAsync();
    await events.next('onPrepared', { unless: 'onError' });
    await poll(sentMib, (mib) => mib >= 20, 30_000);
    await letPass(700);
    const paused = await sentMib();
    expect(paused).toBeGreaterThanOrEqual(20);
    // The kernel's receive buffer can take several MiB more. The clip has 67.
    expect(paused).toBeLessThan(40);
    await player.seekTo(Math.round((17 * MIB * 1000) / BYTES_PER_SECOND));
    expect(await poll(sentMib, (mib) => mib > paused + 4, 15_000)).toBeGreaterThan(paused + 4);
  });

  it('BP-20 an HLS stream is prepared at 1.5 s (only observed)', async () => {
    await needs('hls');
    const { durationMs, file } = sounds.transportStream;
    const [{ player, events }, clip] = [await newPlayer(), await fixture.readClip(file)];
    const server = await probes.ClipServer.new(clip, clip.length);
    const [PACKET, SEGMENTS] = [188, 24];
    const length = Math.floor(clip.length / PACKET / SEGMENTS) * PACKET;
    const segment = (index: number) =>
      `#EXTINF:${durationMs / 1000 / SEGMENTS},\n#EXT-X-BYTERANGE:${length}@${index * length}\nclip\n`;
    const segments = Array.from({ length: SEGMENTS }, (_, index) => segment(index)).join('');
    await server.setPlaylist(`#EXTM3U\n#EXT-X-VERSION:4\n#EXT-X-TARGETDURATION:1\n${segments}#EXT-X-ENDLIST\n`);
    await server.throttle(Math.round((1000 * clip.length) / durationMs));
    await player.setDataSource(await server.url('/list.m3u8'));
    await player.prepareAsync();
    await events.next('onPrepared', { unless: 'onError', limitMs: 30_000 });
    observe(
      'seconds sent by then',
      Math.round((Number(await server.sent()) / clip.length) * (durationMs / 1000)),
      '2, or 3',
    );
  });

  it('BP-21 a local source has no marks, stalls or buffering updates', async () => {
    const watched = await playerOfFile(await fixture.readClip('announcement-1.wav'));
    await watched.player.prepare();
    await watched.player.start();
    await watched.events.next('onCompletion', { unless: 'onError' });
    expect(watched.events.all('onBufferingUpdate')).toEqual([]);
    expect(
      infosOf(watched).filter((what) => what === MediaInfo.BUFFERING_START || what === MediaInfo.BUFFERING_END),
    ).toEqual([]);
  });
});
