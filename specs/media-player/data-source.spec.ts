import { android, byApi, device, fixture, MediaError, observe, probes, sounds, type SourceBehaviour } from 'droidproof';
import { callbackOrError, errorsOf, ILLEGAL_ARGUMENT, newPlayer } from '../support/players.js';

async function playerOver({ file }: { file: string }, behaviour: SourceBehaviour = 'NORMAL') {
  const watched = await newPlayer();
  const source = await probes.MemoryDataSource.new(await fixture.readClip(file));
  await source.behave(behaviour);
  await watched.player.setDataSource(source);
  await watched.player.prepare();
  await watched.events.next('onPrepared');
  return { ...watched, source };
}

/** Prepares a player, then has its source misbehave, and expects playback to fail at a part that has not been read. */
async function failingAfterPrepare(behaviour: SourceBehaviour) {
  const watched = await playerOver(sounds.long);
  await watched.source.behave(behaviour);
  await watched.player.seekTo(20_000);
  await watched.player.start();
  // Before API 26 the MP3 extractor takes a failed read for the end of the clip.
  const expected = byApi({ 24: 'onCompletion', 26: `onError(${MediaError.UNKNOWN},` });
  expect(await callbackOrError(watched, 'onCompletion')).toContain(expected);
  return watched.source;
}

describe('MediaPlayer with a MediaDataSource', () => {
  it('MP-58 it plays and seeks, with a size that is asked for once and may be unknown', async () => {
    for (const behaviour of ['NORMAL', 'UNKNOWN_SIZE'] as const) {
      const { player, events, source } = await playerOver(sounds.aac, behaviour);
      await player.seekTo(1700);
      await events.next('onSeekComplete', { unless: 'onError' });
      await player.start();
      await events.next('onCompletion', { unless: 'onError' });
      expect(await source.sizeCalls()).toBe(1);
    }
  });

  it('MP-59 null is refused', async () => {
    await expect((await newPlayer()).player.setDataSource(android.nullOf('android.media.MediaDataSource'))).toThrowJava(
      ILLEGAL_ARGUMENT,
    );
  });

  it('MP-60 it has been closed by the time reset returns, and may be empty until prepare', async () => {
    const [{ player }, source] = [await newPlayer(), await probes.MemoryDataSource.new(Buffer.alloc(0))];
    await player.setDataSource(source);
    expect(await source.isClosed()).toBe(false);
    await player.reset();
    expect(await source.isClosed()).toBe(true);
  });

  it('MP-61 when readAt throws, that is logged and the player reports an error, or before API 26 completes', async () => {
    await failingAfterPrepare('THROW');
    expect((await device.log()).some(({ text }) => text.includes('The source was told to fail'))).toBe(true);
  });

  it('MP-62 so does a count below -1 or above what was asked, and the source is not read again', async () => {
    for (const behaviour of ['NEGATIVE_COUNT', 'EXCESS_COUNT'] as const) {
      const source = await failingAfterPrepare(behaviour);
      expect(await source.badReads()).toBe(1);
    }
  });

  it('MP-79 with no known duration, getDuration is -1 and seeking is an error (only observed)', async () => {
    const watched = await playerOver(sounds.long, 'UNKNOWN_SIZE');
    observe('getDuration', await watched.player.getDuration(), -1);
    await watched.player.seekTo(1000);
    observe('errors', await errorsOf(watched), [[-(2 ** 31), 0]]);
  });
});
