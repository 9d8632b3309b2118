import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import sharp from 'sharp';
import { comparePictures } from '../../src/measure/pictures/compare-pictures.js';
import { framePicture } from '../../src/measure/media/frame-code.js';
import { turnPicture } from '../../src/measure/pictures/picture.js';
import { startHost } from '../support/host.js';
import { clipPath, makeMediaFiles } from '../support/media-files.js';
import { droidproof } from '../support/processes.js';

describe('droidproof play', () => {
  let host, path;
  before(async () => ([path, host] = [await makeMediaFiles(), await startHost()]));
  after(() => host?.stop());

  async function play(file) {
    const flags = ['--device', host.serial, '--out', path('sheet.png'), '--json'];
    const { code, stdout, stderr } = await droidproof(['play', file, ...flags]);
    assert.ok(stdout, stderr);
    return { code, ...JSON.parse(stdout) };
  }

  async function tile(left, top, width, height) {
    const data = await sharp(path('sheet.png')).extract({ left, top, width, height }).ensureAlpha().raw().toBuffer();
    return { width, height, data };
  }

  it('plays a clip with its index at the end and accents in its name, and draws the right frames', async () => {
    const result = await play(path('été à Noël (1).mp4'));
    assert.deepEqual(
      [result.code, result.playable, result.error, result.width, result.height],
      [0, true, null, 320, 240],
    );
    assert.equal(result.framesShown + result.framesDropped, 60);
    assert.ok(Math.abs(result.durationMs - 2000) < 70 && result.firstFrameMs >= 0);
    assert.deepEqual(
      result.tracks.map(({ type }) => type),
      ['video', 'audio'],
    );
    assert.deepEqual(result.sound, { heard: true, peakHz: 440 });
    const frame = Math.ceil((result.contactSheet.timesMs[4] * 30) / 1000);
    assert.ok(comparePictures(framePicture(frame, 320, 240), await tile(8, 256, 320, 240), { kind: 'video' }).matches);
  });

  it('turns a clip that says so, and lists its subtitles', async () => {
    const { code, width, height, tracks } = await play(path('turned.mp4'));
    assert.match(`${tracks[2].type} ${tracks[2].description}`, /^timed text .*eng/);
    assert.deepEqual([code, width, height], [0, 240, 320]);
    const upright = turnPicture(framePicture(0, 320, 240), 270);
    assert.ok(comparePictures(upright, await tile(8, 8, 240, 320), { kind: 'video' }).matches);
  });

  it('takes odd sizes, and does not count the gaps of a variable frame rate as drops', async () => {
    const [odd, variable] = [await play(path('odd.webm')), await play(path('variable.webm'))];
    assert.deepEqual([odd.code, odd.width, odd.height], [0, 203, 121]);
    assert.deepEqual(odd.sound, { heard: false, peakHz: null });
    assert.deepEqual([variable.code, variable.framesShown + variable.framesDropped], [0, 30]);
  });

  it('plays sound alone, and gives no figures about frames', async () => {
    for (const file of [clipPath('tone.mp3'), path('tune.mid')]) {
      const { code, durationMs, framesShown, contactSheet, sound } = await play(file);
      assert.deepEqual([code, durationMs > 0, framesShown, contactSheet, sound.heard], [0, true, null, null, true]);
    }
  });

  it('does not blame a file for being silent, and does not take its dither for sound', async () => {
    const { code, sound } = await play(path('dither.wav'));
    assert.deepEqual([code, sound], [0, { heard: false, peakHz: null }]);
  });

  it('goes by the frames of an MP3 whose duration the player can only estimate', async () => {
    const [longer, shorter] = [await play('test/inputs/play/vbr-noxing.mp3'), await play('test/inputs/play/piped.mp3')];
    assert.deepEqual([longer.code, shorter.code], [0, 0]);
    assert.match(longer.notes.join(), /duration is off/);
    assert.ok(Math.abs(shorter.playedMs - 3030) < 100, `played ${shorter.playedMs} ms`);
  });

  it('widens a video whose pixels are not square', async () => {
    const { code, width, height } = await play('test/inputs/play/sar.mp4');
    assert.deepEqual([code, width, height], [0, 320, 120]);
  });

  it('says that a track was left out, and does not blame a file for a limit of the host device', async () => {
    const [dolby, ringtone] = [await play(path('dolby.mp4')), await play('test/inputs/play/a.rtttl')];
    assert.deepEqual([dolby.code, dolby.hostLimit, ringtone.code, ringtone.playable], [0, null, 3, false]);
    assert.match(dolby.notes.join() + ringtone.hostLimit, /sound did not play.*RTTTL ringtone, which Android plays/);
  });

  it('plays the first 20 s of a long file', async () => {
    const { code, playedMs, durationMs } = await play(path('long.mp4'));
    assert.deepEqual([code, playedMs >= 20_000, playedMs < durationMs], [0, true, true]);
  });

  for (const name of ['empty.mp4', 'text.mp4', 'cut-before-index.mp4', 'cut-after-index.mp4']) {
    it(`says in words why ${name} does not play`, async () => {
      const { code, playable, error, sound } = await play(path(name));
      if (name !== 'cut-after-index.mp4') assert.equal(sound, null);
      assert.deepEqual([code, playable], [1, false]);
      assert.match(error, /cut short/);
    });
  }

  it('refuses a missing file, a folder, and a sheet that would replace the file', async () => {
    for (const args of [[path('absent.mp4')], [path('.')], [path('text.mp4'), '--out', path('text.mp4')]]) {
      assert.equal((await droidproof(['play', ...args])).code, 2);
    }
  });
});
