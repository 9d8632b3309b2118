import uPlot from 'uplot';
import { FONT_FAMILY } from './chart.js';

// What the charts draw beside their series. Positions are in the canvas's own pixels.

export const xOf = (chart: uPlot, value: number): number => chart.valToPos(value, 'x', true);
export const yOf = (chart: uPlot, value: number): number => chart.valToPos(value, 'y', true);

function paint({ ctx, bbox }: uPlot, colour: string, draw: (ctx: CanvasRenderingContext2D) => void): void {
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, 0, ctx.canvas.width, bbox.top + bbox.height);
  ctx.clip();
  ctx.beginPath();
  ctx.fillStyle = ctx.strokeStyle = colour;
  draw(ctx);
  ctx.restore();
}

export function shade(chart: uPlot, colour: string, left: number, top: number, width: number, height: number): void {
  paint(chart, colour, (ctx) => ctx.fillRect(left, top, width, height));
}

export type Box = [left: number, top: number, width: number, height: number];

/** As one shape, so that no seam shows where they meet. */
export function shadeAll(chart: uPlot, colour: string, boxes: readonly Box[]): void {
  paint(chart, colour, (ctx) => {
    for (const box of boxes) ctx.rect(...box);
    ctx.fill();
  });
}

export function outline(chart: uPlot, colour: string, boxes: readonly Box[]): void {
  paint(chart, colour, (ctx) => {
    ctx.lineWidth = uPlot.pxRatio;
    for (const box of boxes) ctx.strokeRect(...box);
  });
}

/** Returns where the words end. They are kept inside the canvas. */
export function write(chart: uPlot, colour: string, words: string, centre: number, bottom: number): number {
  let end = centre;
  paint(chart, colour, (ctx) => {
    ctx.font = `600 ${11 * uPlot.pxRatio}px ${FONT_FAMILY}`;
    [ctx.textAlign, ctx.textBaseline] = ['left', 'bottom'];
    const { width } = ctx.measureText(words);
    const left = Math.max(Math.min(centre - width / 2, ctx.canvas.width - width), chart.bbox.left);
    ctx.fillText(words, left, bottom - 3 * uPlot.pxRatio);
    end = left + width;
  });
  return end;
}

/** A dashed upright line, with words above it. */
export function markMoment(chart: uPlot, colour: string, value: number, words: string): void {
  const [x, { top, height }] = [xOf(chart, value), chart.bbox];
  paint(chart, colour, (ctx) => {
    ctx.lineWidth = uPlot.pxRatio;
    ctx.setLineDash([3 * uPlot.pxRatio, 3 * uPlot.pxRatio]);
    ctx.moveTo(x, top);
    ctx.lineTo(x, top + height);
    ctx.stroke();
  });
  write(chart, colour, words, x, top);
}
