import { LONGEST_LINE } from '../../support/text-lines.js';
import { printable } from '../../support/text.js';
import { FrameHistory } from './frame-history.js';
import { GfxinfoParser } from './gfxinfo-parser.js';
import { type ProcessFrames, processFrames } from './gfxinfo.js';
import { LogEventParser, type LogEvents } from './log-events.js';
import { type LayerStats, SurfaceFlingerParser, type SurfaceLatency } from './surface-flinger.js';

export interface FrameReport extends LogEvents {
  processes: ProcessFrames[];
  latency: SurfaceLatency | null;
  layers: LayerStats[];
  /** Why there is no figure about frames, and what to do about it. Null when there is one. */
  notMeasured: string | null;
}

/** Reads gfxinfo, SurfaceFlinger and logcat output, in any mixture, a line at a time. */
export class FrameReportParser {
  private readonly history = new FrameHistory();
  private readonly gfxinfo = new GfxinfoParser((dump) => this.history.add(dump));
  private readonly surfaces = new SurfaceFlingerParser();
  private readonly log = new LogEventParser();
  private missingProcess?: string;

  /** `refreshRate`, in Hz, is for the rows that state none. */
  constructor(private readonly refreshRate?: number) {}

  push(raw: string): void {
    // Colours come from `logcat -v color`, and no-break spaces from web pages.
    const line = (raw.includes('\x1b') ? printable(raw) : raw).replaceAll('\u00a0', ' ').trim();
    this.gfxinfo.push(line);
    this.surfaces.push(line);
    this.log.push(line, raw.length === LONGEST_LINE);
    if (line.startsWith('No process found for:')) this.missingProcess = line;
  }

  end(): FrameReport {
    this.gfxinfo.end();
    const found = {
      processes: processFrames(this.history, this.refreshRate),
      ...this.log.end(),
      latency: this.surfaces.latency(),
      layers: this.surfaces.layers,
    };
    return { ...found, notMeasured: hasFigures(found) ? null : this.whyNothing(found) };
  }

  private whyNothing({ processes, latency, notUnderstood }: Findings): string {
    const windows = processes.flatMap((process) => process.windows);
    if (windows.some(({ rows }) => rows > 0)) {
      return 'Every framestats row is flagged or corrupt. Use the app for longer, and keep the times as plain whole numbers.';
    }
    if ([...processes, ...windows].some(({ summary }) => summary?.total === 0)) {
      return 'The app drew no frames. Use it, then dump again. Video and games in a SurfaceView do not show in gfxinfo.';
    }
    if (processes.length > 0) return 'The dump has no counters or rows. They need API 23, and an app that has drawn.';
    if (this.missingProcess) return `The device said "${this.missingProcess}". Start the app, then dump again.`;
    if (latency) return 'The layer has under two frames. Check its name with: dumpsys SurfaceFlinger --list';
    const unread = notUnderstood.count > 0 ? 'Some of its lines were not understood. ' : '';
    return (
      unread +
      'Give the output of "dumpsys gfxinfo PACKAGE framestats", of "dumpsys SurfaceFlinger --latency LAYER", ' +
      'or a logcat with "Skipped N frames!" or "Davey!" lines.'
    );
  }
}

export function parseFrameReport(text: string): FrameReport {
  const parser = new FrameReportParser();
  for (const line of text.split(/[\r\n]+/)) parser.push(line);
  return parser.end();
}

type Findings = Omit<FrameReport, 'notMeasured'>;

function hasFigures({ processes, skippedFrames, daveys, latency, layers }: Findings): boolean {
  const windows = processes.flatMap((process) => process.windows);
  return (
    [...processes, ...windows].some(({ summary }) => Object.values(summary ?? {}).some(Boolean)) ||
    windows.some(({ usable, profile }) => usable > 0 || profile) ||
    skippedFrames.length + daveys.length > 0 ||
    Boolean(latency?.fps) ||
    layers.some(({ totalFrames }) => totalFrames)
  );
}
