import { clips, fixture, MediaInfo, type MediaPlayer, needsApi, poll, probes, sounds, TrackType } from 'droidproof';
import { STATES } from '../support/player-states.js';
import { metricOf, newPlayer, positionPast, preparedPlayer } from '../support/players.js';
import { stalledStream } from '../support/streaming.js';
import { availableView } from '../support/views.js';

const clip = clips.h264;

/** Sound does not wait for the video decoder, so the position says nothing of how far that has got. */
function framesDecoded(player: MediaPlayer, least: number) {
  return poll(
    () => metricOf(player, 'frames'),
    (frames) => Number(frames) >= least,
    10_000,
  );
}

describe('MediaPlayer tracks and metrics', () => {
  it('MP-91 a prepared player lists its tracks, and an idle or failed one throws', async () => {
    const typesOf = async (source: { file: string }) => {
      const tracks = await (await preparedPlayer(source)).player.getTrackInfo();
      return (await Promise.all(tracks.map((track) => track.getTrackType()))).sort();
    };
    expect([await typesOf(clip), await typesOf(clips.vp9), await typesOf(sounds.mp3)]).toEqual([
      [TrackType.VIDEO, TrackType.AUDIO],
      [TrackType.VIDEO],
      [TrackType.AUDIO],
    ]);
    for (const { player } of [await STATES.Idle(), await STATES.Error()]) {
      await expect(player.getTrackInfo()).toThrowJava('RuntimeException', { message: 'failure code: -38' });
    }
  });

  it('MP-92 metrics describe the source, and the decoders once there are some', async () => {
    needsApi(26);
    const { player } = await preparedPlayer(clip, (await availableView(clip)).view);
    const read = (...names: string[]) => Promise.all(names.map((name) => metricOf(player, name)));
    expect(await read('durationMs', 'playingMs', 'dataSource', 'video.mime')).toEqual([
      BigInt(await player.getDuration()),
      0n,
      expect.any(String),
      null,
    ]);
    await player.start();
    await Promise.all([framesDecoded(player, 1), positionPast(player, 100)]);
    await player.pause();
    expect(await read('video.mime', 'width', 'height', 'audio.mime')).toEqual([
      'video/avc',
      clip.width,
      clip.height,
      'audio/mp4a-latm',
    ]);
    expect(await read('video.codec', 'audio.codec', 'err')).toEqual([expect.any(String), expect.any(String), null]);
    expect(await metricOf(player, 'playingMs')).toBeGreaterThan(0);
  });

  it('MP-92/error after an error in the engine, metrics hold its codes', async () => {
    needsApi(26);
    const { player, events } = await newPlayer();
    const source = await probes.MemoryDataSource.new(await fixture.readClip(sounds.long.file));
    await player.setDataSource(source);
    await player.prepare();
    await events.next('onPrepared');
    await source.behave('THROW');
    await player.seekTo(20_000);
    await player.start();
    const [, what, extra] = (await events.next('onError')).args;
    expect([await metricOf(player, 'err'), await metricOf(player, 'errcode')]).toEqual([what, extra]);
  });

  it('MP-93 frames and dropped are longs, and are there only for video', async () => {
    needsApi(26);
    // Long enough not to end meanwhile: Android counts the buffer that marks the end as a frame too.
    const long = clips.sparseKeyFrames;
    const [video, audio] = [
      await preparedPlayer(long, (await availableView(long)).view),
      await preparedPlayer(sounds.mp3),
    ];
    for (const { player } of [video, audio]) await player.start();
    await positionPast(audio.player, 100);
    const [frames, dropped] = [await framesDecoded(video.player, 10), await metricOf(video.player, 'dropped')];
    expect([typeof frames, typeof dropped]).toEqual(['bigint', 'bigint']);
    expect(frames).toBeGreaterThanOrEqual(10);
    expect(frames).toBeLessThanOrEqual(long.frames);
    expect([await metricOf(audio.player, 'frames'), await metricOf(audio.player, 'dropped')]).toEqual([null, null]);
    await video.player.reset();
    expect(await video.player.getMetrics()).toBeNull();
  });

  it('MP-94 rebuffering is counted only after a stall', async () => {
    needsApi(28);
    expect(await metricOf((await preparedPlayer(sounds.mp3)).player, 'rebuffers')).toBeNull();
    const stream = await stalledStream(4);
    await stream.release(Infinity);
    await stream.nextInfo(MediaInfo.BUFFERING_END);
    expect(await metricOf(stream.player, 'rebuffers')).toBe(1);
    expect(await metricOf(stream.player, 'rebufferingMs')).toBeGreaterThan(0);
    expect(await metricOf(stream.player, 'rebufferExit')).toBe(0);
  });
});
