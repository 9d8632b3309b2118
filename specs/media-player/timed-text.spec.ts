import {
  type Cue,
  type CueRecorder,
  MediaInfo,
  multilingualClip,
  poll,
  probes,
  startTimingControl,
  subRip,
  type Timing,
  TrackType,
} from 'droidproof';
import { ILLEGAL_ARGUMENT, preparedPlayer, positionPast, type WatchedPlayer } from '../support/players.js';

const [english, spanish] = multilingualClip.texts;
const [FIRST, SECOND, THIRD] = english.cues;
const INSIDE_THIRD_MS = (THIRD.fromMs + THIRD.toMs) / 2;
/** The position may step back a little when the audio output corrects it. */
const EARLY_MS = 50;

type Shown = Awaited<ReturnType<CueRecorder['cues']>>;

async function recordedPlayer(): Promise<WatchedPlayer & { recorder: CueRecorder }> {
  const watched = await preparedPlayer(multilingualClip);
  return { ...watched, recorder: await probes.CueRecorder.new(watched.player) };
}

/** All that has come, once that text has come for the nth time, or else after 10 s. */
function untilShown(recorder: CueRecorder, text: string, times = 1): Promise<Shown> {
  return poll(
    () => recorder.cues(),
    (shown) => changesIn(shown).filter((other) => other === text).length >= times,
    10_000,
    10,
  );
}

/** What a viewer would see, from the first text to the last. Android may send a cue twice, and null is a blank. */
function changesIn(shown: Shown): (string | null)[] {
  const changes = shown.map(([text]) => text).filter((text, at, all) => text !== all[at - 1]);
  return changes.slice(changes.findIndex(Boolean), changes.findLastIndex(Boolean) + 1);
}

/** None may be early. The timings are of how late each was, by the player's own position. */
function expectOnTime(shown: Shown, cues: readonly Cue[]): Timing[] {
  return cues.map(({ text, fromMs }) => {
    const lateMs = Number(shown.find(([other]) => other?.trimEnd() === text)?.[1]) - fromMs;
    expect(lateMs).toBeGreaterThanOrEqual(-EARLY_MS);
    return { name: `The delay of "${text}", in ms`, value: lateMs, atMost: 200, gross: 3000, waitsForFrames: 3 };
  });
}

async function seek({ player, events }: WatchedPlayer, ms: number): Promise<void> {
  await player.seekTo(ms);
  await events.next('onSeekComplete', { unless: 'onError' });
}

describe('MediaPlayer with timed text', () => {
  it('MP-124 a track’s cues come with their text, in order and on time, and a seek brings back the one in force', async () => {
    const watched = await recordedPlayer();
    const { player, recorder } = watched;
    const control = await startTimingControl();
    await player.selectTrack(english.index);
    await player.start();
    const shown = await untilShown(recorder, THIRD.text);
    expect(changesIn(shown)).toEqual([FIRST.text, SECOND.text, null, THIRD.text]);
    // Before API 27 a seek leaves the queued cues, and no others are read until they have gone.
    await positionPast(player, THIRD.toMs + 50);
    await seek(watched, SECOND.toMs - 50);
    const again = changesIn(await untilShown(recorder, SECOND.text, 2)).filter(Boolean);
    expect(again.slice(3, 4)).toEqual([SECOND.text]);
    await control.judge(...expectOnTime(shown, english.cues));
  });

  it('MP-125 selecting another track brings its text in place of the first’s, and deselecting it brings none', async () => {
    const watched = await recordedPlayer();
    const { player, recorder } = watched;
    const [english3, spanish3] = [THIRD.text, spanish.cues[2].text];
    // Before API 28 a cue that is already waiting for its time outlives a switch, so only the last ones are played.
    await seek(watched, INSIDE_THIRD_MS);
    await player.selectTrack(english.index);
    await player.start();
    await untilShown(recorder, english3);
    await player.selectTrack(spanish.index);
    await seek(watched, INSIDE_THIRD_MS);
    await untilShown(recorder, spanish3);
    await player.deselectTrack(spanish.index);
    await seek(watched, FIRST.fromMs);
    expect(await positionPast(player, SECOND.fromMs + 50)).toBeGreaterThan(SECOND.fromMs);
    const texts = (await recorder.cues()).filter(([text]) => text);
    expect(changesIn(texts)).toEqual([english3, spanish3]);
  });

  it('MP-126 a SubRip file becomes a further track, whose cues come on time in place of the clip’s own', async () => {
    const { player, events, recorder } = await recordedPlayer();
    // They last, since Android passes over a cue that has ended by the time that the main thread gets to it.
    const cues = ['Première', 'Deuxième'].map((text, at) => ({ text, fromMs: 100 + 200 * at, toMs: 9000 }));
    const file = await (await probes.Descriptors.ofFile(Buffer.from(subRip(cues)))).getFileDescriptor();
    await expect(recorder.on('main').addSource(file, 'text/vtt')).toThrowJava(ILLEGAL_ARGUMENT);
    await recorder.on('main').addSource(file, 'application/x-subrip');
    await events.next('onInfo', { where: (_, what) => what === MediaInfo.METADATA_UPDATE, unless: 'onError' });
    const added = spanish.index + 1;
    const types = await Promise.all((await player.getTrackInfo()).map((track) => track.getTrackType()));
    expect(types.slice(added)).toEqual([TrackType.TIMED_TEXT]);
    await player.selectTrack(english.index);
    // On the main thread the selection is made at once.
    await player.on('main').selectTrack(added);
    expect(await player.getSelectedTrack(TrackType.TIMED_TEXT)).toBe(added);
    const control = await startTimingControl();
    await player.start();
    const shown = await untilShown(recorder, 'Deuxième\n');
    expect([...new Set(changesIn(shown))]).toEqual(['Première\n', 'Deuxième\n']);
    await control.judge(...expectOnTime(shown, cues));
  });
});
