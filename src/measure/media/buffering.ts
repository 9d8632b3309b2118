import { nanosToMs, probeRows } from '../probe-rows.js';

/** How much of a clip, in its own milliseconds, at a time on the device's clock. */
export interface MediaPoint {
  timeMs: number;
  mediaMs: number;
}

export interface BufferingTimeline {
  downloaded: MediaPoint[];
  played: MediaPoint[];
  preparedMs: number;
  stalls: { fromMs: number; toMs: number }[];
}

/** From `ClipServer.rows()`, for a clip with a constant bit rate. */
export function parseDownload(bytes: Buffer, bytesPerSecond: number): MediaPoint[] {
  return probeRows(bytes, 2).map(([time = 0, sent = 0]) => ({
    timeMs: nanosToMs(time),
    mediaMs: (1000 * sent) / bytesPerSecond,
  }));
}

export function downloadedAt(points: readonly MediaPoint[], timeMs: number): number {
  return points.findLast((point) => point.timeMs <= timeMs)?.mediaMs ?? 0;
}
