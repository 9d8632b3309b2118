import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { android, clips, letPass, MediaInfo, multilingualClip, nanosToMs, sounds, TrackType } from 'droidproof';
import { provideFfmpeg } from '../../scripts/ffmpeg.js';
import { metricOf, playerOfFile, positionPast, preparedPlayer, setSpeed, showIn } from '../../specs/support/players.js';
import { infosOf, stalledStream } from '../../specs/support/streaming.js';
import { availableView } from '../../specs/support/views.js';
import { folderWith } from '../support/folders.js';
import { clipPath } from '../support/media-files.js';

// What the host device takes from NuPlayer, and no check of the suite shows.

async function encoded(name, ...args) {
  const path = join(folderWith({}), name);
  (await provideFfmpeg())([...args, path]);
  return readFileSync(path);
}

const picture = (size) => ['-f', 'lavfi', '-i', `testsrc=size=${size}:rate=10:duration=0.3`];
const sizesOf = ({ events }) => events.all('onVideoSizeChanged').map(({ args }) => args.slice(1).join('x'));

describe('the media engine', () => {
  it('OK-30 knows the size of an H.263 clip that opens with a second of sound', async () => {
    const sound = ['-f', 'lavfi', '-i', 'sine=duration=1.5'];
    const watched = await playerOfFile(
      await encoded('late.3gp', ...sound, '-itsoffset', '1', ...picture('352x288'), '-c:v', 'h263', '-c:a', 'aac'),
    );
    await watched.player.prepare();
    await watched.events.next('onPrepared');
    expect(sizesOf(watched)).toEqual(['352x288']);
  });

  it('OK-31 reports the size again when the decoder’s changes', async () => {
    const part = (size, from) => encoded('part.ts', ...picture(size), '-c:v', 'mpeg4', '-output_ts_offset', from);
    const watched = await playerOfFile(Buffer.concat([await part('64x48', '1'), await part('96x64', '1.3')]));
    await showIn(watched.player, (await availableView()).view);
    await watched.player.prepare();
    await watched.player.start();
    await watched.events.next('onCompletion', { unless: 'onError' });
    expect(sizesOf(watched).slice(-2)).toEqual(['64x48', '96x64']);
  });

  it('OK-32 reports no size for a sound, and says which tracks a paused player has selected', async () => {
    const [video, sound] = [await preparedPlayer(clips.h264), await preparedPlayer(sounds.long)];
    await video.player.start();
    await video.player.pause();
    const selected = ({ player }) =>
      Promise.all([TrackType.VIDEO, TrackType.AUDIO].map((type) => player.getSelectedTrack(type)));
    expect([await selected(video), await selected(sound), sizesOf(sound)]).toEqual([[0, 1], [-1, 0], []]);
  });

  it('OK-84 goes on with the video when other sound is selected, and lists no subtitles of a Matroska file', async () => {
    const inputs = [clips.h264, multilingualClip].flatMap(({ file }) => ['-i', clipPath(file)]);
    const maps = ['-map', '0:v', '-map', '1', '-t', '2', '-c', 'copy', '-c:s', 'srt'];
    const { player, events } = await playerOfFile(await encoded('dubbed.mkv', ...inputs, ...maps));
    await showIn(player, (await availableView()).view);
    await player.prepare();
    await events.next('onPrepared');
    await setSpeed(player, 4);
    await positionPast(player, 300);
    await player.selectTrack(2);
    expect(await player.getCurrentPosition()).toBeGreaterThanOrEqual(300);
    await events.next('onCompletion', { unless: 'onError' });
    expect([(await player.getTrackInfo()).length, await player.getSelectedTrack(TrackType.AUDIO)]).toEqual([3, 2]);
    expect(await metricOf(player, 'video.mime')).toBe('video/avc');
  });

  it('OK-33 decodes video only for a surface, and reports the start of rendering only while playing', async () => {
    const watched = await preparedPlayer(clips.sparseKeyFrames);
    const { player, events } = watched;
    await player.start();
    await positionPast(player, 50);
    await player.pause();
    expect(await metricOf(player, 'video.mime')).toBeNull();
    await showIn(player, (await availableView()).view);
    await player.seekTo(2000);
    await events.next('onSeekComplete');
    await android.settle();
    expect([await metricOf(player, 'video.mime'), infosOf(watched)]).toEqual(['video/avc', []]);
    await player.start();
    await events.next('onInfo', { where: (_, what) => what === MediaInfo.VIDEO_RENDERING_START });
  });

  it('OK-34 waits for the last sound at normal speed, and keeps the position inside the clip', async () => {
    const { player, events } = await preparedPlayer(sounds.blip);
    const began = await android.now();
    await setSpeed(player, 8);
    const { timeNanos } = await events.next('onCompletion');
    expect(nanosToMs(timeNanos - began)).toBeGreaterThan(sounds.blip.durationMs / 2);
    expect(await player.getCurrentPosition()).toBe(sounds.blip.durationMs);
  });

  it('OK-35 stalls with sound still in the decoder, and reports no progress while a read is blocked', async () => {
    const { player, events } = await stalledStream(8);
    expect(await player.getCurrentPosition()).toBeLessThan(5900);
    const updates = events.all('onBufferingUpdate').length;
    await letPass(1100);
    expect(events.all('onBufferingUpdate')).toHaveLength(updates);
  });
});
