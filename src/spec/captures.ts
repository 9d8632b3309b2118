import type { Bitmap, TextureView } from '../bridge/types/graphics.js';
import type { Picture } from '../measure/picture.js';
import { fixture, probes } from './android.js';
import { device } from './device.js';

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
