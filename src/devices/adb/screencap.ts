import { decodePicture } from '../../measure/pictures/picture-files.js';
import type { Picture } from '../../measure/pictures/picture.js';
import { pictureOfRaw, readRawScreencap } from '../../measure/pictures/raw-screencap.js';
import type { AdbDevice } from './adb-device.js';
import { readInBulk } from './bulk-read.js';
import { gatherOutput } from './shell-protocol.js';

/** For the headers of more packets than the last capture came in. */
const SPARE_BYTES = 64 * 1024;

/** A guess at the next capture's size, which spares its buffer from growing. */
let lastBytes = 0;

/** Raw pixels where the device gives plain RGBA, which spares it a second of PNG encoding. */
export async function captureScreen(device: AdbDevice): Promise<Picture> {
  // Not exec:, which adbd passes through a terminal: that is many times slower, and mixes warnings into the pixels.
  // With two displays, screencap warns on stderr and takes the first, which SurfaceFlinger makes the default display.
  const packets = await readInBulk(device.serverPort, device.serial, 'shell,v2,raw:screencap', lastBytes + SPARE_BYTES);
  lastBytes = packets?.length ?? lastBytes;
  const raw = packets && gatherOutput(packets);
  // The PNG path also says why a capture fails.
  return (raw && parseRawScreencap(raw)) ?? decodePicture(await device.output(['screencap', '-p']));
}

/** Nothing if it is not sRGB in RGBA. */
export function parseRawScreencap(raw: Buffer): Picture | undefined {
  const capture = readRawScreencap(raw);
  return capture?.isRgba && !capture.isDisplayP3 ? pictureOfRaw(capture) : undefined;
}
