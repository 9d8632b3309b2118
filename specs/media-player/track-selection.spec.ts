import { listen, type MediaPlayer, multilingualClip, poll, TrackType } from 'droidproof';
import { STATES } from '../support/player-states.js';
import { errorsOf, newPlayer, preparedPlayer, setClip } from '../support/players.js';

const {
  sounds: [firstSound, secondSound],
  texts: [firstText, secondText],
} = multilingualClip;
const NONE = -1;
const REFUSED = ['RuntimeException', { message: 'failure code: -38' }] as const;

/** Android changes the sound track after the call has returned. */
async function expectSelected(player: MediaPlayer, sound: number, text: number): Promise<void> {
  const types = [TrackType.VIDEO, TrackType.AUDIO, TrackType.TIMED_TEXT];
  const selected = () => Promise.all(types.map((type) => player.getSelectedTrack(type)));
  expect(await poll(selected, ([, audio]) => audio === sound, 5000, 10)).toEqual([NONE, sound, text]);
}

describe('Selecting a MediaPlayer’s tracks', () => {
  it('MP-120 tracks of sound and of timed text are listed in the file’s order, with their languages', async () => {
    const tracks = await (await preparedPlayer(multilingualClip)).player.getTrackInfo();
    const described = tracks.map(async (track) => [await track.getTrackType(), await track.getLanguage()]);
    expect(await Promise.all(described)).toEqual([
      ...multilingualClip.sounds.map(({ language }) => [TrackType.AUDIO, language]),
      ...multilingualClip.texts.map(({ language }) => [TrackType.TIMED_TEXT, language]),
    ]);
  });

  it('MP-121 the first sound and no text are selected, and a selection replaces the one of its kind, also while paused', async () => {
    const watched = await preparedPlayer(multilingualClip);
    const { player } = watched;
    await expectSelected(player, firstSound.index, NONE);
    await player.selectTrack(secondSound.index);
    await player.selectTrack(firstText.index);
    await expectSelected(player, secondSound.index, firstText.index);
    await player.start();
    await player.pause();
    await expectSelected(player, secondSound.index, firstText.index);
    await player.selectTrack(secondText.index);
    await expectSelected(player, secondSound.index, secondText.index);
    await player.deselectTrack(secondText.index);
    await expectSelected(player, secondSound.index, NONE);
    expect(await errorsOf(watched)).toEqual([]);
  });

  it('MP-122 only the selected text can be deselected, a bad index is ignored, and an idle or failed player throws', async () => {
    const watched = await preparedPlayer(multilingualClip);
    const { player } = watched;
    await player.selectTrack(firstText.index);
    for (const { index } of [firstSound, secondSound, secondText]) {
      await expect(player.deselectTrack(index)).toThrowJava(...REFUSED);
    }
    for (const index of [-1, secondText.index + 1]) {
      await player.selectTrack(index);
      await player.deselectTrack(index);
    }
    await expectSelected(player, firstSound.index, firstText.index);
    expect(await errorsOf(watched)).toEqual([]);
    for (const { player: unready } of [await STATES.Idle(), await STATES.Error()]) {
      await expect(unready.selectTrack(0)).toThrowJava(...REFUSED);
      await expect(unready.deselectTrack(0)).toThrowJava(...REFUSED);
      await expect(unready.getSelectedTrack(TrackType.AUDIO)).toThrowJava(...REFUSED);
    }
  });

  it('MP-123 the sound that is selected is the one that is heard, whether it is selected before or during playback', async () => {
    const { player, events } = await newPlayer();
    const ear = await listen(player);
    await setClip(player, multilingualClip);
    await player.prepare();
    await events.next('onPrepared');
    await player.selectTrack(secondSound.index);
    await expectSelected(player, secondSound.index, NONE);
    await ear.start(player);
    await ear.expectTones([secondSound.hertz], { attachesIfRight: false });
    await ear.mark('selectTrack');
    await player.selectTrack(firstSound.index);
    await ear.expectTones([secondSound.hertz, firstSound.hertz]);
  });
});
