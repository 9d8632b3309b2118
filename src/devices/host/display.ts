import { closeSync, openSync, readSync } from 'node:fs';
import sharp from 'sharp';
import type { ActivityManager } from './activity-manager.js';
import { DISPLAY } from './properties.js';

/** How much of a window's brightness is left behind a dialog. */
const BEHIND_DIALOG = 0.4;
export const ROW_BYTES = DISPLAY.width * 4;
const BLACK = Uint8Array.of(0, 0, 0, 255);

export interface ViewNode {
  id: number;
  attributes: Record<string, string | boolean>;
  children: ViewNode[];
}

export interface Rectangle {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** The screen and its touch panel. With no app in front it is black, as there is no launcher. */
export class Display {
  private lastReading = Promise.resolve();
  private spare?: Buffer;

  constructor(private readonly apps: ActivityManager) {}

  /** The top rows in RGBA, and opaque, as the display is. */
  async pixels(rows: number = DISPLAY.height): Promise<Buffer> {
    const reading = this.lastReading.then(() => this.readWindow(Math.min(rows, DISPLAY.height)));
    this.lastReading = reading.then(
      () => undefined,
      () => undefined,
    );
    const pixels = await reading;
    if (!this.apps.crashDialog) return pixels;
    pixels.forEach((level, at) => (pixels[at] = at % 4 === 3 ? level : level * BEHIND_DIALOG));
    return pixels;
  }

  /** Takes back what `pixels` gave. A new buffer for each capture would set off a full garbage collection. */
  recycle(pixels: Buffer): void {
    this.spare = Buffer.from(pixels.buffer);
  }

  async png(region?: Rectangle): Promise<Buffer> {
    const pixels = await this.pixels(region && region.top + region.height);
    const screen = sharp(pixels, { raw: { width: DISPLAY.width, height: pixels.length / ROW_BYTES, channels: 4 } });
    const png = await (region ? screen.extract(region) : screen).png({ compressionLevel: 1 }).toBuffer();
    this.recycle(pixels);
    return png;
  }

  async views(): Promise<ViewNode | undefined> {
    return (await this.apps.foreground?.request<{ root: ViewNode }>({ command: 'views' }))?.message.root;
  }

  async touch(down: boolean, x: number, y: number): Promise<void> {
    if (!this.apps.crashDialog) await this.apps.foreground?.request({ command: 'touch', down, x, y });
  }

  async tap(x: number, y: number): Promise<void> {
    await this.touch(true, x, y);
    await this.touch(false, x, y);
  }

  /** The pixels come in a file, as a socket would deliver them in pieces. There is one file, so readers take turns. */
  private async readWindow(rows: number): Promise<Buffer> {
    const bytes = rows * ROW_BYTES;
    const capture = await this.apps.foreground?.request<{ file: string }>({ command: 'capture', bytes });
    const pixels = (this.spare ?? Buffer.allocUnsafeSlow(DISPLAY.height * ROW_BYTES)).subarray(0, bytes);
    this.spare = undefined;
    if (!capture) return pixels.fill(BLACK);
    const file = openSync(capture.message.file, 'r');
    try {
      if (readSync(file, pixels) !== pixels.length) throw new Error('The window does not fill the screen.');
    } finally {
      closeSync(file);
    }
    return pixels;
  }
}
