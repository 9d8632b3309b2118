import {
  byApi,
  framePicture,
  needs,
  type ShapedClip,
  shapedClips,
  stageOnScreen,
  turnPicture,
  viewBitmap,
} from 'droidproof';
import { preparedPlayer } from '../support/players.js';
import { availableView } from '../support/views.js';

/** `sizes` are those that the player may report. Whatever it reports, the view is filled with the whole picture. */
async function expectShape(clip: ShapedClip, sizes: string[], captures: 'bitmap' | 'bitmap and screen'): Promise<void> {
  await needs('texture-frames');
  const stored = framePicture(0, clip.width, clip.height);
  const picture = clip.degrees === 0 ? stored : turnPicture(stored, clip.degrees);
  const { view } = await availableView(picture);
  const { player, events } = await preparedPlayer(clip, view);
  const size = async () => `${await player.getVideoWidth()}x${await player.getVideoHeight()}`;
  const prepared = await size();
  expect(sizes).toContain(prepared);

  await player.start();
  await events.next('onCompletion', { unless: 'onError' });
  const told = events.all('onVideoSizeChanged').map(({ args: [, width, height] }) => `${width}x${height}`);
  expect([await size(), told.at(-1)]).toEqual([prepared, prepared]);
  await expect(viewBitmap(view)).toMatchPicture(picture, { kind: 'video' });
  if (captures === 'bitmap and screen') await expect(stageOnScreen(picture)).toMatchPicture(picture, { kind: 'video' });
}

/**
 * From API 26 the picture is shrunk to the shape of the track's header, and from 31 its width is multiplied by the
 * pixels' ratio. From 29 the extractor is in a module, which an update may have replaced by a later one.
 */
function byLevel(stored: string, shrunk: string, stretched: string): string[] {
  return byApi({ 24: [stored], 26: [shrunk], 29: [shrunk, stretched], 31: [stretched] });
}

describe('MediaPlayer with a video that is stored in another shape', () => {
  it('MP-105 a quarter turn swaps the reported size, and the view shows the picture turned', async () => {
    await expectShape(shapedClips.turned90, ['160x240'], 'bitmap and screen');
  });

  it('MP-105/180 a half turn keeps the size, and the view shows the picture upside down', async () => {
    await expectShape(shapedClips.turned180, ['240x160'], 'bitmap');
  });

  it('MP-105/270 three quarters of a turn swap the size, and turn the picture the other way', async () => {
    await expectShape(shapedClips.turned270, ['160x240'], 'bitmap');
  });

  it('MP-106 wide pixels lower the reported size from API 26 and widen it from 31; the view is just filled', async () => {
    await expectShape(shapedClips.wide, byLevel('240x160', '240x106', '360x160'), 'bitmap and screen');
  });

  it('MP-106/narrow narrow pixels make the reported size narrower from API 26', async () => {
    await expectShape(shapedClips.narrow, byApi({ 24: ['240x160'], 26: ['120x160'] }), 'bitmap');
  });

  it('MP-106/turned the pixels’ shape is applied before the turn', async () => {
    await expectShape(shapedClips.wideTurned, byLevel('160x240', '106x240', '160x360'), 'bitmap');
  });
});
