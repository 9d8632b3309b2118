// What specs may use to work with pictures and with a device's own output.

export type { CompareOptions } from './compare-pictures.js';
export { type LogLine, skippedFrames } from './logcat.js';
export { type Colour, gridPicture, paintPicture, type Picture, type Region, turnPicture } from './picture.js';
