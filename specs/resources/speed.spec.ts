import {
  android,
  type ByteBuffer,
  clips,
  gridPicture,
  isJanky,
  type MemoryFile,
  type Metric,
  nanosToMs,
  needs,
  needsApi,
  percentile,
  probes,
  type Round,
  sampleRounds,
  viewBitmap,
} from 'droidproof';
import { shortTime } from '../support/metrics.js';
import { stallBench } from '../support/stalls.js';
import { availableView, PATTERN, viewWithPattern } from '../support/views.js';

const MIB = 1024 * 1024;
const COPIES = 200;
/** What the probe fills memory with. */
const COPIED_BYTE = 0;

/** One call takes milliseconds, and is as long again if its thread waits for a core. So a sample is of several. */
const PREPARES = 3;
const KEY_FRAMES_MS = [6000, 2000, 4000, 2000, 6000];

const geometricMean = (values: number[]): number =>
  values.reduce((product, value) => product * value) ** (1 / values.length);

/** No time, rate or count is below zero. */
function measure(round: Round): Promise<void> {
  return sampleRounds(async () => {
    const values = await round();
    for (const [, value] of values) expect(value).toBeGreaterThanOrEqual(0);
    return values;
  });
}

function measureThroughput(name: string, memory: MemoryFile | ByteBuffer): Promise<void> {
  const rate = async (direction: 'write' | 'read'): Promise<[Metric, number]> => [
    { name: `${name}.${direction}`, unit: 'MiB/s', better: 'higher' },
    (COPIES * 1000) / nanosToMs(await probes.Timings.copy(memory, direction === 'write', COPIES)),
  ];
  return measure(async () => [await rate('write'), await rate('read')]);
}

// No speed fails a check: only a comparison of runs judges it. A check fails if the work that it timed was not done.
describe('Speed', () => {
  it('PF-01 MemoryFile’s throughput, in copies of 1 MiB', async () => {
    await needs('memory-file-natives');
    const [file, last] = [await android.MemoryFile.new('speed', MIB), await android.bytes([1])];
    await file.writeBytes(last, 0, MIB - 1, 1);
    await measureThroughput('memoryFile', file);
    await file.readBytes(last, MIB - 1, 0, 1);
    expect([...(await android.read(last))]).toEqual([COPIED_BYTE]);
  });

  it('PF-02 SharedMemory’s throughput, in copies of 1 MiB', async () => {
    needsApi(27);
    const memory = await android.SharedMemory.create('speed', MIB);
    const [writer, reader] = [await memory.mapReadWrite(), await memory.mapReadOnly()];
    await writer.put(MIB - 1, 1);
    expect(await reader.get(MIB - 1)).toBe(1);
    await measureThroughput('sharedMemory', writer);
    expect(await reader.get(MIB - 1)).toBe(COPIED_BYTE);
  });

  it('PF-03 the time that getBitmap takes, at 320x240', async () => {
    const { view } = await viewWithPattern({ width: 320, height: 240 });
    await measure(async () => [
      [shortTime('textureView.getBitmap'), nanosToMs(await probes.Timings.on('main').getBitmap(view, 20)) / 20],
    ]);
    await expect(viewBitmap(view)).toMatchPicture(gridPicture(320, 240, PATTERN.columns, PATTERN.colours));
  });

  it('PF-04 a player’s time to prepare, to show its first frame, and to seek', async () => {
    await needs('texture-frames', 'media-playback');
    const clip = clips.sparseKeyFrames;
    const [{ view }, players] = [await availableView(clip), await probes.Players.new('timed players')];
    await measure(async () => {
      const nanos = await probes.PlayerTimings.measure(players, view, clip.file, PREPARES, KEY_FRAMES_MS);
      const ms = Array.from({ length: nanos.length / 8 }, (_, index) => nanosToMs(nanos.readBigInt64BE(8 * index)));
      return [
        [shortTime('player.prepare'), geometricMean(ms.slice(0, PREPARES))],
        [shortTime('player.firstFrame'), ms[PREPARES]!],
        [shortTime('player.seek'), geometricMean(ms.slice(PREPARES + 1))],
      ];
    });
  });

  it('PF-05 UI frame times, in runs of 60 frames of a plain animation', async () => {
    await needs('vsync');
    const { draw, frames, refreshRate } = await stallBench();
    await measure(async () => {
      const earlier = (await frames()).length;
      const drawn = (await draw(60)).slice(earlier);
      const totals = drawn.map(({ totalMs }) => totalMs);
      return [
        [shortTime('ui.frame.p50'), percentile(totals, 50)],
        [shortTime('ui.frame.p90'), percentile(totals, 90)],
        [shortTime('ui.frame.p99'), percentile(totals, 99)],
        [
          { name: 'ui.jankyFrames', unit: 'frames', better: 'lower' },
          drawn.filter((frame) => isJanky(frame, refreshRate)).length,
        ],
      ];
    });
  });
});
