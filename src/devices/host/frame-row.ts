/** HWUI's timing data for a frame, in order. Those that not every level has come with their first and last. */
const COLUMNS: [name: string, from?: number, to?: number][] = [
  ['Flags'],
  ['FrameTimelineVsyncId', 31],
  ['IntendedVsync'],
  ['Vsync'],
  ['OldestInputEvent', 0, 30],
  ['NewestInputEvent', 0, 30],
  ['InputEventId', 31],
  ['HandleInputStart'],
  ['AnimationStart'],
  ['PerformTraversalsStart'],
  ['DrawStart'],
  ['FrameDeadline', 31],
  ['FrameStartTime', 31],
  ['FrameInterval', 31],
  ['WorkloadTarget', 36],
  ['AnimationTime', 37],
  ['SyncQueued'],
  ['SyncStart'],
  ['IssueDrawCommandsStart'],
  ['SwapBuffers'],
  ['FrameCompleted'],
  ['DequeueBufferDuration'],
  ['QueueBufferDuration'],
  ['GpuCompleted', 30],
  ['SwapBuffersCompleted', 31],
  ['DisplayPresentTime', 31],
  ['CommandSubmissionCompleted', 33],
];

export interface FrameRow {
  /** Zero for a column that the level lacks. */
  at: (column: string) => number;
  /** Leaves out the wait for the render thread, which HWUI charges to the frame before. */
  between: (from: string, to: string) => number;
}

function columnsOf(apiLevel: number): string[] {
  return COLUMNS.filter(([, from = 0, to = Infinity]) => apiLevel >= from && apiLevel <= to).map(([name]) => name);
}

/** Until API 36, HWUI names two of the columns in the wrong order. */
export function frameHeader(apiLevel: number): string {
  const header = columnsOf(apiLevel).join(',');
  return apiLevel < 36 ? header.replace('FrameStartTime,FrameInterval', 'FrameInterval,FrameStartTime') : header;
}

export function readFrameRow(row: string, apiLevel: number): FrameRow {
  const [columns, values] = [columnsOf(apiLevel), row.split(',').map(Number)];
  const at = (column: string): number => values[columns.indexOf(column)] ?? 0;
  const between = (from: string, to: string): number => {
    const queued = columns.indexOf('SyncQueued');
    const spansQueue = columns.indexOf(from) < queued && columns.indexOf(to) > queued;
    const wait = spansQueue ? Math.max(at('SyncStart') - at('SyncQueued'), 0) : 0;
    return at(from) > 0 ? Math.max(at(to) - at(from) - wait, 0) : 0;
  };
  return { at, between };
}
