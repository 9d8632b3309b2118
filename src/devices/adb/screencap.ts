import { decodePicture } from '../../measure/pictures/picture-files.js';
import type { Picture, Region } from '../../measure/pictures/picture.js';
import { pictureOfRaw, readRawScreencap } from '../../measure/pictures/raw-screencap.js';
import type { AdbDevice } from './adb-device.js';
import { readInBulk } from './bulk-read.js';
import { gatherOutput } from './shell-protocol.js';

/** For the headers of the shell's packets. */
const SPARE_BYTES = 64 * 1024;
/** Width, height, format and colour space. Before API 27 it is shorter, and `head` has no -c. */
const HEADER_BYTES = 16;
const HEIGHT_AT = 4;
/** `head` copies in small pieces, so it pays only for a part of the screen. */
const MOST_SHARE_FOR_HEAD = 0.5;

/** Raw pixels where the device gives plain RGBA, which spares it a second of PNG encoding. */
export class ScreenReader {
  /** The last whole capture, if it was raw. */
  private known?: { width: number; height: number; header: Buffer };
  private hasHead = true;

  constructor(private readonly device: AdbDevice) {}

  /** The rows below a region that is given may be left out. */
  async capture(needed?: Region): Promise<Picture> {
    return (needed && (await this.topRows(needed))) ?? this.whole();
  }

  private async whole(): Promise<Picture> {
    const { width = 0, height = 0 } = this.known ?? {};
    const raw = await this.output('screencap', width * height * 4);
    const picture = raw && parseRawScreencap(raw);
    const header = picture && Buffer.from(raw.subarray(0, raw.length - picture.data.length));
    this.known = header && { width: picture.width, height: picture.height, header };
    // The PNG path also says why a capture fails.
    return picture ?? decodePicture(await this.device.output(['screencap', '-p']));
  }

  /** screencap writes the top row first, and ends quietly when its reader does. */
  private async topRows(needed: Region): Promise<Picture | undefined> {
    const rows = Math.ceil(needed.top + needed.height);
    if (!this.hasHead || this.known?.header.length !== HEADER_BYTES) return undefined;
    const { width, height, header } = this.known;
    const isInside = needed.left >= 0 && needed.top >= 0 && needed.left + needed.width <= width;
    if (!isInside || !(rows > 0 && rows <= height * MOST_SHARE_FOR_HEAD)) return undefined;
    const bytes = HEADER_BYTES + rows * width * 4;
    const raw = await this.output(`screencap | head -c ${bytes}`, bytes);
    this.hasHead = raw !== undefined;
    // The screen may have turned since, or changed its colour space.
    if (raw?.length !== bytes || !raw.subarray(0, HEADER_BYTES).equals(header)) return undefined;
    raw.writeUInt32LE(rows, HEIGHT_AT);
    return parseRawScreencap(raw);
  }

  private async output(line: string, expectedBytes: number): Promise<Buffer | undefined> {
    // Not exec:, which adbd passes through a terminal: that is many times slower, and mixes warnings into the pixels.
    // With two displays, screencap warns on stderr and takes the first, which SurfaceFlinger makes the default display.
    const { serverPort, serial } = this.device;
    const packets = await readInBulk(serverPort, serial, `shell,v2,raw:${line}`, expectedBytes + SPARE_BYTES);
    return packets && gatherOutput(packets);
  }
}

/** Nothing if it is not sRGB in RGBA. */
export function parseRawScreencap(raw: Buffer): Picture | undefined {
  const capture = readRawScreencap(raw);
  return capture?.isRgba && !capture.isDisplayP3 ? pictureOfRaw(capture) : undefined;
}
