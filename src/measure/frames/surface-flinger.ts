import { detached } from '../../support/text.js';
import { median } from '../statistics.js';
import { isTimestamp } from './frame.js';

/** SurfaceFlinger prints 127 rows of its ring of 128, and the last may be pending. */
const FULL_RING = 126;
const PERIOD = /^[1-9]\d{6,8}$/;
const ROW = /^-?\d+\s+(-?\d+)\s+-?\d+$/;
const LAYER_FIELD = /^(layerName|totalFrames|droppedFrames|averageFPS) = (.*)$/;

/** From `dumpsys SurfaceFlinger --latency LAYER`. An interval is the time between two frames reaching the screen. */
export interface SurfaceLatency {
  /** Of the last dump. */
  refreshPeriodMs: number;
  /** Of all the dumps, each once. */
  refreshPeriodsMs: number[];
  frames: number;
  /** Rows of the last dump that had not reached the screen yet. */
  pending: number;
  /** Places where successive dumps do not overlap. No interval is taken across one. */
  gaps: number;
  fps: number | null;
  p50IntervalMs: number | null;
  worstIntervalMs: number | null;
  /** Intervals longer than the median of their refresh period by over half of that period. */
  longIntervals: number | null;
}

/** From `dumpsys SurfaceFlinger --timestats -dump`. */
export interface LayerStats {
  name: string;
  totalFrames: number | null;
  droppedFrames: number | null;
  averageFps: number | null;
}

/** Reads SurfaceFlinger's output a trimmed line at a time. */
export class SurfaceFlingerParser {
  readonly layers: LayerStats[] = [];
  private periodNs?: number;
  private dump?: number[];
  private lastShown = 0;
  /** The intervals, by the refresh period of their dump, to a tenth of a millisecond. */
  private readonly byPeriod = new Map<number, number[]>();
  private readonly counts = { frames: 0, pending: 0, gaps: 0 };

  push(line: string): void {
    if (line === '') return;
    const shown = this.dump && ROW.exec(line)?.[1];
    if (shown) return void this.dump?.push(Number(shown));
    this.closeDump();
    if (PERIOD.test(line)) [this.periodNs, this.dump] = [Number(line), []];
    else this.readLayerField(line);
  }

  latency(): SurfaceLatency | null {
    this.closeDump();
    if (this.periodNs === undefined) return null;
    const intervalsMs = [...this.byPeriod.values()].flat();
    const known = { refreshPeriodMs: this.periodNs / 1e6, refreshPeriodsMs: [...this.byPeriod.keys()], ...this.counts };
    if (intervalsMs.length === 0) {
      return { ...known, fps: null, p50IntervalMs: null, worstIntervalMs: null, longIntervals: null };
    }
    const long = [...this.byPeriod].flatMap(([periodMs, intervals]) => {
      const limitMs = intervals.length > 0 ? median(intervals) + periodMs / 2 : 0;
      return intervals.filter((ms) => ms > limitMs);
    });
    return {
      ...known,
      fps: (1000 * intervalsMs.length) / intervalsMs.reduce((sum, ms) => sum + ms),
      p50IntervalMs: median(intervalsMs),
      worstIntervalMs: intervalsMs.reduce((a, b) => Math.max(a, b)),
      longIntervals: long.length,
    };
  }

  private closeDump(): void {
    if (!this.dump) return;
    const shown = this.dump.filter(isTimestamp);
    this.counts.pending = this.dump.filter((time) => time !== 0).length - shown.length;
    this.dump = undefined;
    if (this.lastShown > 0 && shown.length > 0 && !shown.includes(this.lastShown)) {
      if (shown.length >= FULL_RING) this.counts.gaps++;
      this.lastShown = 0;
    }
    const periodMs = Math.round((this.periodNs ?? 0) / 1e5) / 10;
    const intervalsMs = this.byPeriod.get(periodMs) ?? [];
    this.byPeriod.set(periodMs, intervalsMs);
    for (const time of shown) {
      if (time <= this.lastShown) continue;
      if (this.lastShown > 0) intervalsMs.push((time - this.lastShown) / 1e6);
      this.lastShown = time;
      this.counts.frames++;
    }
  }

  private readLayerField(line: string): void {
    const [, field, text = ''] = LAYER_FIELD.exec(line) ?? [];
    if (field === undefined) return;
    if (field === 'layerName') {
      this.layers.push({ name: detached(text), totalFrames: null, droppedFrames: null, averageFps: null });
    }
    const layer = this.layers.at(-1);
    const value = Number(text.replace(',', '.'));
    if (!layer || !Number.isFinite(value)) return;
    if (field === 'totalFrames' || field === 'droppedFrames') layer[field] ??= value;
    if (field === 'averageFPS') layer.averageFps ??= value;
  }
}
