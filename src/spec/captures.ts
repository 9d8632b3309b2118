import type { Bitmap } from '../bridge/types/graphics.js';
import type { TextureView } from '../bridge/types/view.js';
import type { Picture } from '../measure/pictures/picture.js';
import { type CompareOptions, comparePictures } from '../measure/pictures/compare-pictures.js';
import { poll } from '../support/wait.js';
import { fixture, probes } from './android.js';
import { device } from './device.js';

/** A frame takes a few vsyncs to reach the screen, and much longer on a busy emulator. */
export const PICTURE_LIMIT_MS = 5000;

/** A picture that can be taken again, so that a matcher can wait for it to be right. */
export interface Capture {
  /** For reports, as in "the screen". */
  source: string;
  take(): Promise<Picture>;
}

export async function pictureOf(bitmap: Bitmap | null): Promise<Picture> {
  if (!bitmap) throw new Error('There is no picture: the bitmap is null.');
  const [width, height, data] = await Promise.all([bitmap.getWidth(), bitmap.getHeight(), probes.Pixels.rgba(bitmap)]);
  return { width, height, data };
}

/** Whether a picture matches, or a capture comes to within 5 s: `toMatchPicture` for a check that only observes. */
export function looksLike(actual: Capture | Picture, expected: Picture, options?: CompareOptions): Promise<boolean> {
  const matches = async (): Promise<boolean> =>
    comparePictures(expected, 'take' in actual ? await actual.take() : actual, options).matches;
  return poll(matches, Boolean, 'take' in actual ? PICTURE_LIMIT_MS : 0);
}

/** What `getBitmap()` gives. */
export function viewBitmap(view: TextureView): Capture {
  return { source: "the view's bitmap", take: async () => pictureOf(await view.getBitmap()) };
}

/** What the screen shows at the top left of the stage, in pixels. */
export function stageOnScreen({ width, height }: { width: number; height: number }): Capture {
  return {
    source: 'the screen',
    async take() {
      const [left, top] = await (await fixture.stage()).origin();
      return device.screen({ left, top, width, height });
    },
  };
}
