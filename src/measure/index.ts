// What specs may use to work with pictures and with a device's own output.

export { type CompareOptions, comparePictures, type Comparison } from './pictures/compare-pictures.js';
export type { FrameBudget } from './frames/frame-budget.js';
export type { FrameFigures, SlowFrame } from './frames/frame-figures.js';
export { type FrameMeasurement, FramePoller } from './frames/frame-poller.js';
export { type FrameReport, parseFrameReport } from './frames/frame-report.js';
export type { Summary } from './frames/gfxinfo-parser.js';
export { parseGfxinfo, type ProcessFrames, type WindowFrames } from './frames/gfxinfo.js';
export { type LogLine, skippedFrames } from './logcat.js';
export type { Area } from './pictures/picture-areas.js';
export {
  type Colour,
  colourAt,
  gridPicture,
  paintPicture,
  type Picture,
  type Region,
  turnPicture,
} from './pictures/picture.js';
