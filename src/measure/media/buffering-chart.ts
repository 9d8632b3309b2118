import type { BufferingTimeline, MediaPoint } from './buffering.js';

const PLOT = { left: 50, top: 30, width: 570, height: 230 };

/** The download and the playback against time, with the stalls shaded, as SVG. */
export function bufferingChart({ downloaded, played, preparedMs, stalls }: BufferingTimeline): string {
  const all = [...downloaded, ...played];
  const start = Math.min(...all.map(({ timeMs }) => timeMs));
  const span = Math.max(...all.map(({ timeMs }) => timeMs - start), 1);
  const most = Math.max(...all.map(({ mediaMs }) => mediaMs), 1);
  const x = (timeMs: number): number => Math.round(PLOT.left + (PLOT.width * (timeMs - start)) / span);
  const y = (mediaMs: number): number => Math.round(PLOT.top + PLOT.height * (1 - mediaMs / most));
  const text = (left: number, top: number, words: string, anchor = 'start', colour = '#333'): string =>
    `<text x="${left}" y="${top}" text-anchor="${anchor}" fill="${colour}">${words}</text>`;
  const steps = (points: MediaPoint[]): string =>
    points.map((point) => `H${x(point.timeMs)}V${y(point.mediaMs)}`).join('');
  const slopes = (points: MediaPoint[]): string =>
    points.map((point) => `L${x(point.timeMs)} ${y(point.mediaMs)}`).join('');
  const [bottom, right] = [PLOT.top + PLOT.height, PLOT.left + PLOT.width];
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" width="640" height="300" font-family="sans-serif" font-size="12">',
    '<rect width="640" height="300" fill="#fff"/>',
    ...stalls.flatMap(({ fromMs, toMs }) => [
      `<rect x="${x(fromMs)}" y="${PLOT.top}" width="${x(toMs) - x(fromMs)}" height="${PLOT.height}" fill="#fde0dc"/>`,
      text(x(fromMs) + 4, PLOT.top + 14, 'stalled'),
    ]),
    `<path d="M${PLOT.left} ${PLOT.top}V${bottom}H${right}M${x(preparedMs)} ${PLOT.top}V${bottom}" fill="none" stroke="#999"/>`,
    `<path d="M${PLOT.left} ${bottom}${steps(downloaded)}H${right}" fill="none" stroke="#1a73e8" stroke-width="2"/>`,
    `<path d="M${PLOT.left} ${bottom}${slopes(played)}" fill="none" stroke="#188038" stroke-width="2" stroke-dasharray="6 3"/>`,
    text(x(preparedMs) + 4, PLOT.top + 14, 'prepared'),
    text(PLOT.left, 18, 'Seconds of the clip: downloaded (solid)', 'start', '#1a73e8'),
    text(right, 18, 'played (dashed)', 'end', '#188038'),
    text(PLOT.left - 6, PLOT.top + 4, (most / 1000).toFixed(0), 'end'),
    text(PLOT.left - 6, bottom + 4, '0', 'end'),
    text(right, bottom + 18, `${(span / 1000).toFixed(1)} s of real time`, 'end'),
    '</svg>',
  ].join('\n');
}
