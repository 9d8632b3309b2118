import { android, fixture, letPass, MediaInfo, needs, needsApi, poll } from 'droidproof';
import { streamHeldAt } from '../support/hls.js';
import { playerOfFile } from '../support/players.js';
import {
  BATCH_SECONDS,
  BYTES_PER_SECOND,
  HELD_SECONDS,
  heldStream,
  infosOf,
  MIB,
  sendUpTo,
  stalledStream,
  type Stream,
} from '../support/streaming.js';

/** More than a player has taken from its source and not yet played: eight packets in the codec, and 500 ms after it. */
const DECODED_SECONDS = 1.5;

const playedSeconds = async ({ player }: Stream): Promise<number> => (await player.getCurrentPosition()) / 1000;

// Each mark is held from both sides, to within one batch of reading, so no result depends on how fast the download or the player is.
describe('The buffering marks, from outside', () => {
  it('BP-15 before API 28, it is prepared above 5 s, stalls below 2 s and resumes above 15 s', async () => {
    needsApi(24, 27);
    await needs('old-buffering-marks');
    // These levels look at the cache once a second, and what the source has read is no longer in it.
    const lookMs = 1200;
    const stream = await heldStream(60);
    await stream.player.prepareAsync();
    await sendUpTo(stream, 4.9, lookMs);
    expect(stream.events.names).not.toContain('onPrepared');
    await stream.release(HELD_SECONDS);
    await stream.events.next('onPrepared', { unless: 'onError' });
    await stream.player.start();
    await stream.nextInfo(MediaInfo.BUFFERING_START);
    const played = await playedSeconds(stream);
    expect(HELD_SECONDS - played).toBeGreaterThan(DECODED_SECONDS);
    await sendUpTo(stream, played + 15, lookMs);
    expect(infosOf(stream)).not.toContain(MediaInfo.BUFFERING_END);
    await stream.release(HELD_SECONDS + 15 + BATCH_SECONDS);
    await stream.nextInfo(MediaInfo.BUFFERING_END);
  });

  it('BP-16 it is not prepared until 5 s have come', async () => {
    needsApi(28);
    const stream = await heldStream(60);
    await stream.player.prepareAsync();
    await sendUpTo(stream, 4.9, 700);
    expect(stream.events.names).not.toContain('onPrepared');
    await stream.release(5 + BATCH_SECONDS);
    await stream.events.next('onPrepared', { unless: 'onError' });
  });

  it('BP-17 it plays until it runs dry, with no low mark of 2 s', async () => {
    needsApi(28);
    expect(HELD_SECONDS - (await playedSeconds(await stalledStream(1)))).toBeLessThan(2);
  });

  it('BP-18 after a stall it waits for 15 s', async () => {
    needsApi(28);
    const stream = await stalledStream(4);
    const played = await playedSeconds(stream);
    await sendUpTo(stream, played + 15, 700);
    expect(infosOf(stream)).not.toContain(MediaInfo.BUFFERING_END);
    await stream.release(played + DECODED_SECONDS + 15 + BATCH_SECONDS);
    await stream.nextInfo(MediaInfo.BUFFERING_END);
  });

  it('BP-19 the download pauses near 20 MiB, and goes on when less than 4 MiB is left', async () => {
    const { player, events, server, release } = await heldStream(90);
    const sentMib = async () => Number(await server.sent()) / MIB;
    await release(Infinity);
    await player.prepareAsync();
    await events.next('onPrepared', { unless: 'onError' });
    await poll(sentMib, (mib) => mib >= 20, 30_000);
    await letPass(700);
    const paused = await sentMib();
    expect(paused).toBeGreaterThanOrEqual(20);
    // The kernel's receive buffer can take several MiB more. The clip has 66.
    expect(paused).toBeLessThan(40);
    await player.seekTo(Math.round((17 * MIB * 1000) / BYTES_PER_SECOND));
    expect(await poll(sentMib, (mib) => mib > paused + 4, 15_000)).toBeGreaterThan(paused + 4);
  });

  it('BP-20 an HLS stream is not prepared with 1 s, and is with 3 s, on either side of its mark of 1.5 s', async () => {
    // Android holds the last frames back until more come, so it has a little less than was sent.
    const below = await streamHeldAt(1);
    await poll(
      () => below.server.sent(),
      (sent) => sent >= below.allowedBytes,
      15_000,
      10,
    );
    const above = await streamHeldAt(3);
    await above.events.next('onPrepared', { unless: 'onError' });
    // A player reports its progress each time that it tests the mark.
    await below.events.next('onBufferingUpdate', { unless: 'onError' });
    await android.settle();
    expect(below.events.names).not.toContain('onPrepared');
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
