import { fixture, poll, probes, sounds } from 'droidproof';
import { pathsAsked, preparingStream, serveStream } from '../../specs/support/hls.js';
import { callbackOrError, setSpeed } from '../../specs/support/players.js';
import { fc } from '../support/property.js';

// How the host device reads playlists and meets bad ones, which no check of the suite shows.

const HEAD = '#EXTM3U\n#EXT-X-TARGETDURATION:1\n';
const GOOD = `${HEAD}#EXTINF:1,\n#EXT-X-BYTERANGE:18800@0\nclip\n#EXT-X-ENDLIST\n`;

async function soundServer() {
  const clip = await fixture.readClip(sounds.transportStream.file);
  return probes.ClipServer.new(clip, clip.length);
}

async function outcomeOf(server, playlist) {
  await server.setPlaylist(playlist);
  const watched = await preparingStream(server);
  const outcome = await callbackOrError(watched, 'onPrepared');
  const durationMs = outcome === 'onPrepared' ? await watched.player.getDuration() : undefined;
  await watched.player.release();
  return { outcome, durationMs };
}

describe('the media engine’s streams', () => {
  it('OK-80 adds up the segments and follows their ranges, however the playlist is laid out', async () => {
    const segment = fc.record({
      ms: fc.integer({ min: 1, max: 999 }),
      packets: fc.integer({ min: 60, max: 120 }),
      statesOffset: fc.boolean(),
      title: fc.constantFrom('', ',', ',Größe, 2: b'),
      filler: fc.constantFrom('', '\n', '# a comment\n', '#EXT-X-UNKNOWN:1\n'),
      address: fc.constantFrom('clip', '/clip', './clip'),
    });
    const playlists = fc.tuple(fc.array(segment, { minLength: 1, maxLength: 5 }), fc.constantFrom('\n', '\r\n'));
    for (const [segments, newline] of fc.sample(playlists, 12)) {
      const starts = segments.map((_, at) =>
        segments.slice(0, at).reduce((sum, { packets }) => sum + 188 * packets, 0),
      );
      const items = segments.map(
        ({ ms, packets, statesOffset, title, filler, address }, at) =>
          `#EXTINF:${ms / 1000}${title}\n${filler}#EXT-X-BYTERANGE:${188 * packets}${statesOffset ? `@${starts[at]}` : ''}\n${address}\n`,
      );
      const server = await soundServer();
      expect(await outcomeOf(server, `${HEAD}${items.join('')}#EXT-X-ENDLIST`.replaceAll('\n', newline))).toEqual({
        outcome: 'onPrepared',
        durationMs: segments.reduce((sum, { ms }) => sum + ms, 0),
      });
      expect((await server.requests()).slice(1)).toEqual(starts.map((start) => `/clip ${start}`));
    }
  });

  it('OK-81 answers any damaged playlist, with an error or by preparing', async () => {
    const server = await soundServer();
    const damage = fc.tuple(
      fc.nat(GOOD.length),
      fc.nat(6),
      fc.constantFrom('', '\n', '-', '@', ' ', '%', '9e999', '\0'),
    );
    for (const [at, cut, put] of fc.sample(damage, 40)) {
      const playlist = GOOD.slice(0, at) + put + GOOD.slice(at + cut);
      expect({ playlist, ...(await outcomeOf(server, playlist)) }).toMatchObject({
        outcome: expect.stringMatching(/^on(Prepared|Error)/),
      });
    }
  });

  it('OK-82 refuses what it does not model, and a segment that is a file', async () => {
    const server = await soundServer();
    const file = await probes.ScratchFile.new(await fixture.readClip(sounds.transportStream.file));
    const outcomes = [];
    for (const playlist of [
      GOOD,
      GOOD.replace('#EXT-X-ENDLIST', ''),
      GOOD.replace('#EXTINF', '#EXT-X-KEY:METHOD=AES-128,URI="key"\n#EXTINF'),
      GOOD.replace('#EXT-X-TARGETDURATION:1', ''),
      GOOD.replace('clip', `file://localhost${await file.path()}`),
    ]) {
      outcomes.push((await outcomeOf(server, playlist)).outcome.replace('onError', ''));
    }
    expect(outcomes).toEqual(['onPrepared', '(1, -1010)', '(1, -1010)', '(1, -1004)', '(1, -2147483648)']);
  });

  it('OK-83 plays what it has before it reports a segment that is missing', async () => {
    const layout = { variants: ['low'], seconds: 4, segmentSeconds: 1, without: '/low/3.ts' };
    const { server, segmentBytes } = await serveStream(layout);
    await server.allow(segmentBytes[0] + segmentBytes[1]);
    const { player, events } = await preparingStream(server);
    await events.next('onPrepared', { unless: 'onError' });
    await server.allow(Number.MAX_SAFE_INTEGER);
    await poll(
      () => pathsAsked(server),
      (paths) => paths.includes(layout.without),
      5000,
      10,
    );
    await setSpeed(player, 8);
    await events.next('onError', { unless: 'onCompletion' });
    expect(await player.getCurrentPosition()).toBeGreaterThan(2000);
  });
});
