import type { FrameFigures, IntervalFigures } from './frame-figures.js';
import type { Gap } from './frame-history.js';
import type { FrameMeasurement } from './frame-poller.js';
import type { FrameReport } from './frame-report.js';
import type { Summary } from './gfxinfo-parser.js';
import type { ProcessFrames, WindowFrames } from './gfxinfo.js';
import type { Incident } from './incident.js';
import type { LogEvents } from './log-events.js';
import type { LayerStats, SurfaceLatency } from './surface-flinger.js';

const MOST_SHOWN = 10;

const ms = (value: number): string => `${Number(value.toFixed(1))} ms`;
const hertz = ({ intervalMs }: IntervalFigures): string => `${Math.round(1000 / intervalMs)} Hz`;
const indent = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
const present = (parts: (string | false | null)[]): string[] => parts.filter((part) => typeof part === 'string');

export function describeFrameReport(report: FrameReport): string[] {
  const windows = report.processes.flatMap((process) => process.windows);
  const isUnjudged = windows.some(({ usable, late }) => usable > 0 && late === null);
  return [
    ...report.processes.flatMap(describeProcess),
    ...describeLatency(report.latency),
    ...report.layers.flatMap(describeLayer),
    ...describeLog(report),
    ...describeUnread(report.notUnderstood),
    ...present([isUnjudged && 'To judge rows that state no refresh rate, give it: --refresh-rate 60']),
  ];
}

export function describeMeasurement(measurement: FrameMeasurement): string[] {
  const { rendered, janky, unseen, gaps } = measurement;
  return [
    `Counters: ${rendered} frames, ${janky} janky`,
    ...describeFigures(measurement, gaps),
    ...(unseen > 0 ? [`No dump showed ${unseen} of the frames, so the frame times leave them out`] : []),
  ];
}

function describeFigures(figures: FrameFigures, gaps: readonly Gap[]): string[] {
  const { rows, usable, flagged, corrupt, worstMs, late, lateByStage, slowest } = figures;
  if (rows === 0) return [];
  const stages = Object.entries(lateByStage)
    .sort(([, a], [, b]) => b - a)
    .map(([stage, count]) => `${stage} ${count}`);
  return present([
    `Rows: ${rows}, of which ${usable} usable, ${flagged} flagged and ${corrupt} corrupt`,
    worstMs !== null && `Frame time: ${[...percentiles(figures), `worst ${ms(worstMs)}`].join(', ')}`,
    describeIntervals(figures),
    late !== null && `Late: ${late} of ${usable}${late > 0 ? `; by longest stage: ${stages.join(', ')}` : ''}`,
    ...slowest.map(
      ({ atMs, totalMs, stage, stageMs }) =>
        `  ${ms(totalMs)} at ${(atMs / 1000).toFixed(2)} s: ${stage} for ${ms(stageMs)}`,
    ),
    ...gaps.map(
      ({ frames, durationMs }) =>
        `Gap: ${frames ?? 'an unknown number of'} frames left the ring unseen${durationMs === null ? '' : `, over ${ms(durationMs)}`}`,
    ),
  ]);
}

function describeIntervals({ usable, late, intervalMs, intervalSource, intervals }: FrameFigures): string | false {
  if (intervalMs === null) {
    const cases = intervals.map((interval) => `${interval.late} at ${hertz(interval)}`).join(', ');
    const guesses = cases ? `. It would be ${cases}` : '';
    return usable > 0 && late === null && `Late: not judged, as the rows do not show the refresh rate${guesses}`;
  }
  if (intervalSource === 'rows' && intervals.length > 1) {
    const each = intervals.map((one) => `${ms(one.intervalMs)} (${hertz(one)}) for ${one.frames} frames`);
    return `Refresh intervals: ${each.join(', ')}`;
  }
  const whence = {
    rows: '',
    given: ', as given',
    inferred: `, inferred: it may be ${intervals.map(hertz).join(' or ')}`,
  };
  const isSure = intervalSource === 'inferred' && intervals.length === 1;
  return `Refresh interval: ${ms(intervalMs)}${isSure ? ', inferred' : whence[intervalSource ?? 'rows']}`;
}

function describeProcess({ package: name, pid, summary, windows }: ProcessFrames): string[] {
  const heading = name === null ? 'Unnamed process' : `${name} (pid ${pid})`;
  return [heading, ...indent([...describeSummary(summary), ...windows.flatMap(describeWindow)])];
}

function describeWindow(window: WindowFrames): string[] {
  const { name, summary, rows, gaps, profile } = window;
  const lines = present([
    ...describeSummary(summary),
    rows > 0 && (summary?.total ?? 0) > rows && `The rows cover only ${rows} of the ${summary?.total} frames`,
    ...describeFigures(window, gaps),
    profile && `Profile table: ${profile.frames} frames, p50 ${ms(profile.p50Ms)}, worst ${ms(profile.worstMs)}`,
  ]);
  return lines.length > 0 ? [name === null ? 'Unnamed window' : `Window ${name}`, ...indent(lines)] : [];
}

function describeSummary(summary: Summary | null): string[] {
  if (!summary) return [];
  const { total, janky, jankyLegacy } = summary;
  const share = (count: number): string => (total ? ` (${((100 * count) / total).toFixed(2)}%)` : '');
  const parts = present([
    total !== null && `${total} frames`,
    total !== 0 && janky !== null && `${janky} janky${share(janky)}`,
    total !== 0 && jankyLegacy !== null && `${jankyLegacy} by the legacy rule${share(jankyLegacy)}`,
    ...percentiles(summary),
  ]);
  return [`Counters: ${parts.join(', ')}`];
}

function percentiles(figures: Pick<Summary, 'p50Ms' | 'p90Ms' | 'p95Ms' | 'p99Ms'>): string[] {
  return ([50, 90, 95, 99] as const).flatMap((rank) => {
    const value = figures[`p${rank}Ms`];
    return value === null ? [] : `p${rank} ${ms(value)}`;
  });
}

function describeLatency(latency: SurfaceLatency | null): string[] {
  if (!latency) return [];
  const { frames, pending, gaps, refreshPeriodsMs, fps, worstIntervalMs, longIntervals } = latency;
  return present([
    `SurfaceFlinger: ${frames} frames shown, ${pending} pending, refresh period ${refreshPeriodsMs.map(ms).join(' and ')}`,
    fps !== null && `  ${fps.toFixed(1)} fps, ${longIntervals} long intervals, worst ${ms(worstIntervalMs ?? 0)}`,
    gaps > 0 && `  Gaps between dumps: ${gaps}`,
  ]);
}

function describeLayer({ name, totalFrames, droppedFrames, averageFps }: LayerStats): string[] {
  const parts = present([
    `${totalFrames} frames`,
    droppedFrames !== null && `${droppedFrames} dropped`,
    averageFps !== null && `${averageFps} fps`,
  ]);
  return totalFrames ? [`Layer ${name}: ${parts.join(', ')}`] : [];
}

function describeLog({ skippedFrames, daveys, crashes, anrs, logCounts }: LogEvents): string[] {
  const total = skippedFrames.reduce((sum, count) => sum + count, 0);
  const most = skippedFrames.reduce((a, b) => Math.max(a, b), 0);
  const slowFrames = daveys
    .toSorted((a, b) => b.durationMs - a.durationMs)
    .map(({ pid, durationMs, stage, stageMs }) => {
      const why = stageMs === null ? '' : `: ${stage} for ${ms(stageMs)}`;
      return `${ms(durationMs)}${pid === null ? '' : ` in pid ${pid}`}${why}`;
    });
  return present([
    total > 0 && `Skipped frames: ${total} (stalls: ${skippedFrames.length}, longest: ${most} frames)`,
    ...section('Frames of 700 ms or more (Davey)', logCounts.daveys, slowFrames),
    ...section('Crashes', logCounts.crashes, crashes.map(describeIncident)),
    ...section('ANRs', logCounts.anrs, anrs.map(describeIncident)),
  ]);
}

function describeUnread({ count, lines }: LogEvents['notUnderstood']): string[] {
  const shown = lines.slice(0, MOST_SHOWN);
  const rest = count - shown.reduce((sum, form) => sum + form.count, 0);
  const each = shown.map(({ looksLike, count: alike, first }) => {
    const what =
      looksLike === 'cut line'
        ? 'Too long, so read only in part'
        : `Perhaps ${looksLike === 'ANR' ? 'an' : 'a'} ${looksLike}`;
    return `${what}${alike > 1 ? ` (${alike} such lines)` : ''}: ${first}`;
  });
  return count === 0
    ? []
    : [`Lines not understood: ${count}`, ...indent(present([...each, rest > 0 && `and ${rest} more`]))];
}

function section(title: string, count: number, lines: string[]): string[] {
  const more = count > MOST_SHOWN ? [`and ${count - MOST_SHOWN} more`] : [];
  return count === 0 ? [] : [`${title}: ${count}`, ...indent([...lines.slice(0, MOST_SHOWN), ...more])];
}

function describeIncident({ process, pid, cause }: Incident): string {
  return `${process ?? 'a process'}${pid === null ? '' : ` (pid ${pid})`}: ${cause ?? 'the log does not say why'}`;
}
