import {
  ANNOUNCEMENT,
  beepClip,
  calibration,
  CLIP_HERTZ,
  fixture,
  FRAME_GRID,
  listen,
  longestSilenceMs,
  type MediaPlayer,
  type Metric,
  parseVideoUpdates,
  percentile,
  poll,
  probes,
  type Recorder,
  sampleRounds,
  soundClips,
  soundControl,
  sounds,
  startTimingControl,
} from 'droidproof';
import { heardPlayer, type HeardPlayer, prepare, TUNE } from '../support/heard-players.js';
import { shortTime } from '../support/metrics.js';
import { MIDI_WAYS } from '../support/midi-sources.js';
import { newPlayer, setClip, showIn } from '../support/players.js';
import { FRAMES_IN_FLIGHT } from '../support/stalls.js';
import { drawMsOf } from '../support/video.js';
import { availableView } from '../support/views.js';

/** A tone's ends are known to within a capture. */
const CAPTURE_MS = 25;
const FRAMES_TO_TIME = 3;

/** Samples one metric, and gives the median. Only the first round, which is not counted, attaches sound that is right. */
async function medianOf(metric: Metric, measure: (attachesIfRight: boolean) => Promise<number>): Promise<number> {
  const values: number[] = [];
  await sampleRounds(async () => {
    const value = await measure(values.length === 0);
    values.push(value);
    return [[metric, value]];
  });
  return percentile(values.slice(1), 50);
}

async function gapToNextPlayer(attachesIfRight: boolean): Promise<number> {
  const [first, next] = await Promise.all([newPlayer(), newPlayer()]);
  // The next player takes over the first one's track, which stays in its session.
  const ear = await listen([first.player, next.player]);
  await Promise.all([prepare(first, soundClips.leadIn), prepare(next, { file: 'announcement-2.wav' })]);
  await first.player.setNextMediaPlayer(next.player);
  await ear.start(first.player);
  const [before, after] = await ear.expectTones([CLIP_HERTZ, ANNOUNCEMENT.hertz[1]!], { attachesIfRight });
  const change = { fromMs: before!.toMs - CAPTURE_MS, toMs: after!.fromMs + CAPTURE_MS };
  const gapMs = longestSilenceMs(await ear.heard(), change);
  await Promise.all([ear.close(), first.player.release(), next.player.release()]);
  return Math.round(gapMs);
}

async function timeToFirstSound(
  { player, ear }: HeardPlayer,
  hertz: number,
  attachesIfRight: boolean,
): Promise<number> {
  const startedMs = await ear.start(player);
  await ear.expectTones([hertz], { allowsMore: true, attachesIfRight });
  const heardMs = (await ear.heard()).find(({ sound }) => sound)?.sound?.fromMs ?? NaN;
  await Promise.all([ear.close(), player.release()]);
  return heardMs - startedMs;
}

/** When the beep's frame reached the view. Its neighbours say so too, as a slow device may drop that very one. */
async function timeOfBeepFrame(reader: Recorder): Promise<number> {
  const { beep, fps } = beepClip;
  const estimates = async (): Promise<number[]> =>
    parseVideoUpdates(await reader.rows()).flatMap(({ frame, timeMs }) =>
      typeof frame === 'number' && frame >= beep.frame ? timeMs - (1000 * (frame - beep.frame)) / fps : [],
    );
  const found = await poll(estimates, ({ length }) => length >= FRAMES_TO_TIME, 5000, 20);
  if (found.length === 0) throw new Error(`No frame from number ${beep.frame} on was shown.`);
  return percentile(found.slice(0, FRAMES_TO_TIME), 50);
}

async function offsetOfPicture(attachesIfRight: boolean): Promise<number> {
  const { view } = await availableView(beepClip);
  const { player, ear } = await heardPlayer(async (idle: MediaPlayer) => {
    await setClip(idle, beepClip);
    await showIn(idle, view);
  });
  const reader = await probes.VideoFrameReader.new(FRAME_GRID.columns, FRAME_GRID.rows);
  await reader.follow(view, player);
  await ear.start(player);
  const shownMs = await ear.mark(`frame ${beepClip.beep.frame}`, await timeOfBeepFrame(reader));
  const [beep] = await ear.expectTones([beepClip.beep.hertz], { attachesIfRight });
  await Promise.all([ear.close(), player.release()]);
  await (await fixture.stage()).removeView(view);
  return Math.round(Math.abs(shownMs - beep!.fromMs));
}

describe('When sound is heard', () => {
  it('SD-10 a next player follows with no gap', async () => {
    const control = await startTimingControl({ standsFor: 'worker' });
    const value = await medianOf(shortTime('sound.gapToNext'), gapToNextPlayer);
    // Half of one of the mixer's buffers, which is the least that a track loses when it runs dry.
    await control.judge({ name: 'The gap, in ms', value, atMost: 10, gross: 500, unbroken: true });
  });

  for (const [id, kind, source, hertz] of [
    ['SD-11', 'wav', sounds.wav, CLIP_HERTZ],
    ['SD-11/midi', 'midi', (player: MediaPlayer) => MIDI_WAYS.dataSource(player, TUNE.midi), TUNE.hertz[0]!],
  ] as const) {
    it(`${id} a prepared ${kind.toUpperCase()} file is heard soon after start`, async () => {
      const { delayMs } = await soundControl();
      const control = await startTimingControl({ standsFor: 'worker' });
      const value = await medianOf(shortTime(`sound.firstHeard.${kind}`), async (attaches) =>
        timeToFirstSound(await heardPlayer(source), hertz, attaches),
      );
      // Unlike the control, a player must first start a decoder and fill a track.
      await control.judge({
        name: 'The time until it is heard, in ms',
        value,
        atMost: delayMs + 1000,
        gross: delayMs + 3000,
      });
    });
  }

  it('SD-12 a beep is heard with its frame', async () => {
    await soundControl();
    const pace = await calibration();
    const control = await startTimingControl();
    const value = await medianOf(shortTime('sound.pictureOffset'), offsetOfPicture);
    const slownessMs = FRAMES_IN_FLIGHT * (drawMsOf(pace) - pace.refreshMs);
    // Visualizer goes by the latency that the output states, and the player by the position that it reports.
    const atMost = Math.min(200 + slownessMs, 800);
    await control.judge({ name: 'The offset between sound and picture, in ms', value, atMost, gross: 1000 });
  });
});
