import { ANNOUNCEMENT, CLIP_HERTZ, device, listen, type MediaPlayer, sounds } from 'droidproof';
import { expectAll, heardPlayer, TUNE } from '../support/heard-players.js';
import { MIDI_WAYS } from '../support/midi-sources.js';

describe('What is heard', () => {
  it('SD-01 two players at once are each heard in their own session, and in no other', async () => {
    const unused = await listen([], { name: 'a session with no player' });
    const low = await heardPlayer(sounds.wav, 'the lower tone');
    const high = await heardPlayer({ file: 'announcement-4.wav' }, 'the higher tone');
    await Promise.all([low, high].map(({ ear, player }) => ear.start(player)));
    await expectAll([high.ear.expectTones(ANNOUNCEMENT.hertz.slice(3)), low.ear.expectTones([CLIP_HERTZ])]);
    const moments = await unused.heard();
    await unused.attach();
    const captured = { anything: moments.length > 0, sound: moments.some(({ sound }) => sound) };
    expect(captured).toEqual({ anything: true, sound: false });
  });

  it('SD-02 a MIDI file’s notes are heard in order and at their pitches, by every way of handing it over', async () => {
    const ways = Object.entries(MIDI_WAYS).filter(([way]) => way !== 'sharedMemory' || device.apiLevel >= 27);
    const players = await Promise.all(
      ways.map(([way, handOver]) => heardPlayer((player: MediaPlayer) => handOver(player, TUNE.midi), way)),
    );
    await Promise.all(players.map(({ ear, player }) => ear.start(player)));
    await expectAll(players.map(({ ear }) => ear.expectTones(TUNE.hertz)));
  });

  it('SD-04 MP3, AAC, Opus and WAV each give their tone', async () => {
    const players = await Promise.all(
      [sounds.mp3, sounds.aac, sounds.opus, sounds.wav].map((clip) => heardPlayer(clip, clip.file)),
    );
    await Promise.all(players.map(({ ear, player }) => ear.start(player)));
    await expectAll(players.map(({ ear }) => ear.expectTones([CLIP_HERTZ], { lastingMs: 300 })));
  });
});
