import { android, byApi, device, fixture, needs, observe, poll, probes, sounds } from 'droidproof';
import { callbackOrError, expectToPlay, newPlayer } from '../support/players.js';
import { BYTES_PER_SECOND, heldStream } from '../support/streaming.js';

/** A device tries a failed download ten more times, 3 s apart. */
const RETRIES_LIMIT_MS = 55_000;

async function serveBlip() {
  const clip = await fixture.readClip(sounds.blip.file);
  return probes.ClipServer.new(clip, clip.length);
}

/** The first callback of a player that prepares from the URL, in words. */
async function firstCallback(url: string): Promise<string> {
  const watched = await newPlayer();
  await watched.player.setDataSource(url);
  await watched.player.prepareAsync();
  return callbackOrError(watched, 'onPrepared', RETRIES_LIMIT_MS);
}

/** Seeks far beyond what has been downloaded. */
async function seekingAhead(path: string) {
  const stream = await heldStream(300, path);
  await stream.release(Infinity, 20);
  await stream.player.prepareAsync();
  await stream.events.next('onPrepared', { unless: 'onError' });
  await stream.player.seekTo(250_000);
  await stream.player.start();
  return stream;
}

describe('MediaPlayer over HTTP', () => {
  it('MP-69 preparing makes the first request, and redirects and a missing length are handled', async () => {
    for (const path of ['/clip', '/redirect', '/no-length']) {
      const [watched, server] = [await newPlayer(), await serveBlip()];
      await watched.player.setDataSource(await server.url(path));
      await android.settle();
      expect(await server.requests()).toEqual([]);
      await expectToPlay(watched, sounds.blip);
      expect((await server.requests())[0]).toBe(`${path} 0`);
    }
  });

  it('MP-69/range a seek beyond the cache asks for a range', async () => {
    const { server, events } = await seekingAhead('/clip');
    await events.next('onSeekComplete', { unless: 'onError' });
    const furthest = async () =>
      Math.max(...(await server.requests()).map((request) => Number(request.split(' ')[1]))) / BYTES_PER_SECOND;
    const seconds = await poll(furthest, (from) => from > 240, 10_000);
    expect([seconds > 240, seconds <= 251]).toEqual([true, true]);
  });

  it('MP-70 without the INTERNET permission, setDataSource throws IOException (only observed)', async () => {
    await needs('network-policy');
    const receiver = 'dev.droidproof.bystander/dev.droidproof.fixture.probes.OfflineReceiver';
    // The background queue can be minutes long after a boot, and am waits for the receiver's turn.
    const flags = ['--include-stopped-packages', '--receiver-foreground'];
    const { output } = await device.shell('am', 'broadcast', ...flags, '-n', receiver);
    const [, outcome] = /data="(.*)"/.exec(output) ?? [];
    expect(outcome).toBeDefined();
    observe('setDataSource', outcome, 'threw IOException');
  });

  it('MP-71 clear text is blocked from API 28, loopback included, unless a config allows it (only observed after 35)', async () => {
    await needs('network-policy');
    const server = await serveBlip();
    const allowed = await server.url('/clip');
    expect(await firstCallback(allowed)).toBe('onPrepared');
    const [unlisted] = (await firstCallback(allowed.replace('127.0.0.1', 'localhost'))).split('(');
    if (device.apiLevel > 35) observe('a name that is not in the config', unlisted, 'onError');
    else expect(unlisted).toBe(byApi({ 24: 'onPrepared', 28: 'onError' }));
  });

  it('MP-72 a missing file and a refused connection each fail to prepare', async () => {
    const [server, closed] = [await serveBlip(), await serveBlip()];
    const refusing = await closed.url('/clip');
    await closed.close();
    const urls = { missing: await server.url('/absent'), refused: refusing };
    const outcomes = await Promise.all(Object.values(urls).map(firstCallback));
    for (const outcome of outcomes) expect(outcome).toMatch(/^onError/);
    Object.keys(urls).forEach((name, index) => observe(name, outcomes[index], 'onError(1, -2147483648)'));
  });

  it('MP-73 a server that ignores a range ends a WAV clip at the seek, with no error (only observed)', async () => {
    // The read fails as unsupported, which the WAV extractor takes for the end of the clip.
    observe('after the seek', await callbackOrError(await seekingAhead('/no-ranges'), 'onCompletion'), 'onCompletion');
  });
});
