import { decodePicture } from '../../measure/pictures/picture-files.js';
import type { Picture } from '../../measure/pictures/picture.js';
import { isOpaque, wordsOf } from '../../measure/pictures/pixels.js';
import type { AdbDevice } from './adb-device.js';
import { readInBulk } from './bulk-read.js';
import { gatherOutput } from './shell-protocol.js';

const RGBA_8888 = 1;
const RGBX_8888 = 2;
const SRGB_OR_UNKNOWN = [0, 1];
/** For the headers of more packets than the last capture came in. */
const SPARE_BYTES = 64 * 1024;

/** A guess at the next capture's size, which spares its buffer from growing. */
let lastBytes = 0;

/** Raw pixels where the device gives plain RGBA, which spares it a second of PNG encoding. */
export async function captureScreen(device: AdbDevice): Promise<Picture> {
  // Not exec:, which adbd passes through a terminal: that is many times slower, and mixes warnings into the pixels.
  const packets = await readInBulk(device.serverPort, device.serial, 'shell,v2,raw:screencap', lastBytes + SPARE_BYTES);
  lastBytes = packets?.length ?? lastBytes;
  const raw = packets && gatherOutput(packets);
  // The PNG path also says why a capture fails.
  return (raw && parseRawScreencap(raw)) ?? decodePicture(await device.output(['screencap', '-p']));
}

/** The header is width, height and format, and from API 27 a colour space too. Nothing if it is not sRGB in RGBA. */
export function parseRawScreencap(raw: Buffer): Picture | undefined {
  if (raw.length < 16) return undefined;
  const [width, height, format] = [raw.readUInt32LE(0), raw.readUInt32LE(4), raw.readUInt32LE(8)];
  const headerBytes = raw.length - width * height * 4;
  const isSrgb = headerBytes === 12 || (headerBytes === 16 && SRGB_OR_UNKNOWN.includes(raw.readUInt32LE(12)));
  if (!isSrgb || (format !== RGBA_8888 && format !== RGBX_8888)) return undefined;
  const data = raw.subarray(headerBytes);
  // A display is opaque, whatever its buffer holds.
  if (!isOpaque(wordsOf(data))) for (let alpha = 3; alpha < data.length; alpha += 4) data[alpha] = 255;
  return { width, height, data };
}
