import {
  android,
  attach,
  attachVideoStrip,
  calibration,
  clips,
  framePicture,
  MediaInfo,
  needs,
  spanOfFrames,
  stageOnScreen,
  startTimingControl,
  viewBitmap,
} from 'droidproof';
import { preparedPlayer } from '../support/players.js';
import { describePlayback, drawableFrames, drawMsOf, expectIntact, keepsMoving, playInView } from '../support/video.js';
import { availableView } from '../support/views.js';

const clip = clips.h264;

describe('MediaPlayer with a video', () => {
  it('MP-34 preparing, seeking and playing to the end gives each callback, and no error', async () => {
    const { view } = await availableView(clip);
    const { player, events } = await preparedPlayer(clip, view);
    await events.next('onVideoSizeChanged', { where: (_, width) => width > 0 });
    await player.seekTo(1000);
    await events.next('onSeekComplete', { unless: 'onError' });
    await player.start();
    await events.next('onInfo', { where: (_, what) => what === MediaInfo.VIDEO_RENDERING_START, unless: 'onError' });
    await events.next('onCompletion', { unless: 'onError' });
    await android.settle();

    expect(events.names.filter((name) => ['onPrepared', 'onCompletion', 'onError'].includes(name))).toEqual([
      'onPrepared',
      'onCompletion',
    ]);
  });

  it('MP-36 the reported size is the clip’s, and the picture is the clip’s too', async () => {
    const { view } = await availableView(clip);
    const { player, events } = await preparedPlayer(clip, view);
    await player.start();
    await events.next('onCompletion', { unless: 'onError' });
    expect([await player.getVideoWidth(), await player.getVideoHeight()]).toEqual([clip.width, clip.height]);
    expect(events.all('onVideoSizeChanged').at(-1)?.args.slice(1)).toEqual([clip.width, clip.height]);

    // The first picture after a seek is never dropped for being late, as the last one of a playback may be.
    await player.seekTo((1000 * clip.keyFrameInterval) / clip.fps);
    await events.next('onSeekComplete', { unless: 'onError' });
    const keyFrame = framePicture(clip.keyFrameInterval, clip.width, clip.height);
    await expect(viewBitmap(view)).toMatchPicture(keyFrame, { kind: 'video' });
    await expect(stageOnScreen(clip)).toMatchPicture(keyFrame, { kind: 'video' });
  });

  for (const [name, other] of Object.entries({
    'h264-60fps': clips.h264At60,
    vp9: clips.vp9,
    'vp9-60fps': clips.vp9At60,
  })) {
    it(`MP-36/${name} ${other.file} has its size, and its frames come whole and in order`, async () => {
      await needs('texture-frames');
      const pace = await calibration();
      const control = await startTimingControl();
      const playback = await playInView(other);
      await attachVideoStrip('playback', playback, other);
      await attach('frames', describePlayback(playback));
      expect(playback.size).toEqual([other.width, other.height]);
      expectIntact(playback);
      // A TextureView takes only the newest frame at each draw, so at the display's own rate many can meet in one.
      const drawable = drawableFrames(playback, drawMsOf(pace));
      await control.judge(keepsMoving(playback, 0.5, pace), {
        name: 'Frames shown',
        value: playback.shown,
        atLeast: drawable / 2,
        gross: drawable / 20,
        unitMs: Math.max(1000 / other.fps, drawMsOf(pace)),
        during: spanOfFrames(playback, other, 0, other.frames),
      });
    });
  }
});
