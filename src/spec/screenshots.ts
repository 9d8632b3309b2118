import { decodePicture } from '../measure/pictures/picture-files.js';
import type { Capture } from './captures.js';

/** `browser`, or an element from `$`. */
export type Photographable = WebdriverIO.Browser | WebdriverIO.Element;

export function screenshotOf(subject: Photographable): Capture {
  const decode = (png: string): ReturnType<Capture['take']> => decodePicture(Buffer.from(png, 'base64'));
  const { selector } = subject as Partial<WebdriverIO.Element>;
  if (selector === undefined) return { source: 'the screen', take: async () => decode(await subject.takeScreenshot()) };
  const element = subject as WebdriverIO.Element;
  return {
    source: typeof selector === 'string' ? `the element ${selector}` : 'the element',
    async take() {
      // This also finds it again, if it was absent or has gone stale.
      await element.waitForExist();
      return decode(await element.takeElementScreenshot(element.elementId));
    },
  };
}
