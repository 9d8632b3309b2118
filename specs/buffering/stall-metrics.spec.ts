import {
  android,
  attachBuffering,
  type BufferingTimeline,
  iterations,
  MediaInfo,
  nanosToMs,
  parseDownload,
  poll,
  sample,
} from 'droidproof';
import { setSpeed } from '../support/players.js';
import { BYTES_PER_SECOND, heldStream, infosOf } from '../support/streaming.js';

const { BUFFERING_START, BUFFERING_END } = MediaInfo;

/** Throttles a clip, holds it at 7 s until the player has stalled, and then releases it. */
async function holdAndRelease(): Promise<{
  timeline: BufferingTimeline;
  prepareMs: number;
  bufferedAtResumeMs: number;
}> {
  const stream = await heldStream(60);
  const { player, events, server } = stream;
  const played: BufferingTimeline['played'] = [];
  const notePosition = async (): Promise<number> => {
    const [mediaMs, nanos] = await Promise.all([player.getCurrentPosition(), android.now()]);
    played.push({ timeMs: nanosToMs(nanos), mediaMs });
    return mediaMs;
  };
  await stream.release(7, 20);
  const [began] = await Promise.all([android.now(), player.prepareAsync()]);
  const prepared = await events.next('onPrepared', { unless: 'onError' });
  await setSpeed(player, 4);
  await poll(notePosition, () => infosOf(stream).includes(BUFFERING_START), 15_000);
  const stalled = await stream.nextInfo(BUFFERING_START);
  const stalledAt = await notePosition();
  await stream.release(Infinity, 30);
  const resumed = await stream.nextInfo(BUFFERING_END);
  await poll(notePosition, (position) => position > stalledAt + 1000, 10_000);

  const stalls = [{ fromMs: nanosToMs(stalled.timeNanos), toMs: nanosToMs(resumed.timeNanos) }];
  const downloaded = parseDownload(await server.rows(), BYTES_PER_SECOND);
  sample(
    { name: 'buffering.stalls', unit: 'stalls', better: 'lower' },
    infosOf(stream).filter((what) => what === BUFFERING_START).length,
  );
  await player.release();
  return {
    timeline: { downloaded, played, stalls, preparedMs: nanosToMs(prepared.timeNanos) },
    prepareMs: nanosToMs(prepared.timeNanos - began),
    bufferedAtResumeMs: (await stream.sentBy(resumed)) * 1000 - stalledAt,
  };
}

describe('A stream that stalls', () => {
  it('PF-10 holding and releasing a clip gives its time to prepare, its stalls and its buffer at the resume', async () => {
    for (let iteration = 0; iteration < iterations(); iteration++) {
      const { timeline, prepareMs, bufferedAtResumeMs } = await holdAndRelease();
      if (iteration === 0) await attachBuffering('buffering timeline', timeline);
      expect(bufferedAtResumeMs).toBeGreaterThan(0);
      sample({ name: 'buffering.prepare', unit: 'ms', better: 'lower' }, prepareMs);
      sample({ name: 'buffering.bufferedAtResume', unit: 'ms', better: 'lower' }, bufferedAtResumeMs);
    }
  });
});
