const INTERVAL = 16_666_667;
const OLD = 'Flags IntendedVsync Vsync OldestInputEvent NewestInputEvent';
const NEW = 'Flags FrameTimelineVsyncId IntendedVsync Vsync InputEventId';
const UI = 'HandleInputStart AnimationStart PerformTraversalsStart DrawStart';
const RENDER = 'SyncQueued SyncStart IssueDrawCommandsStart SwapBuffers FrameCompleted';
const BUFFERS = 'DequeueBufferDuration QueueBufferDuration';
const GPU = 'GpuCompleted SwapBuffersCompleted DisplayPresentTime CommandSubmissionCompleted';
const modern = (more) => `${NEW} ${UI} FrameDeadline FrameStartTime FrameInterval ${more} ${RENDER} ${BUFFERS} ${GPU}`;

export const NEVER = '9223372036854775807';
export const COLUMNS = Object.fromEntries(
  [
    `${OLD} ${UI} ${RENDER}`,
    `${OLD} ${UI} ${RENDER} ${BUFFERS}`,
    modern(''),
    modern('WorkloadTarget'),
    modern('WorkloadTarget AnimationTime'),
  ].map((names) => [names.split(/ +/).length, names.split(/ +/)]),
);

/** The frame at that vsync. It takes 1 ms for each of its nine stages, and `extraMs` more just before `slowBefore`. */
export function frameAt(vsync, { extraMs = 0, slowBefore = 'DrawStart', ...cells } = {}) {
  const start = 5e12 + vsync * INTERVAL;
  const frame = { IntendedVsync: start, Vsync: start, FrameStartTime: start, FrameInterval: INTERVAL };
  let time = start;
  for (const name of `${UI} ${RENDER}`.split(' ')) frame[name] = time += (name === slowBefore ? 1 + extraMs : 1) * 1e6;
  return { ...frame, FrameDeadline: start + INTERVAL, OldestInputEvent: NEVER, DisplayPresentTime: -2, ...cells };
}

export function table(frames, columns = COLUMNS[24]) {
  const header = columns.join().replace(/FrameStartTime,FrameInterval(?=,SyncQueued)/, 'FrameInterval,FrameStartTime');
  const rows = frames.map((frame) => columns.map((name) => frame[name] ?? 0).join());
  return ['---PROFILEDATA---', ...[header, ...rows].map((line) => `${line},`), '---PROFILEDATA---', ''].join('\n');
}

/** What a device prints after drawing all of those frames. */
export function dump(frames, { pid = 7, since = 100, columns = COLUMNS[24], name = 'com.example' } = {}) {
  const janky = frames.filter((frame) => frame.FrameCompleted > frame.FrameDeadline).length;
  const counters = `Stats since: ${since}ns\nTotal frames rendered: ${frames.length}\nJanky frames: ${janky} (0,00%)`;
  return [
    `** Graphics info for pid ${pid} [${name}] **\n\n${counters}\n50th percentile: 4950ms\n50th gpu percentile: 1ms`,
    `Profile data in ms:\n\n\t${name}/.Main/android.view.ViewRootImpl@ab12 (visibility=0)`,
    `Window: ${name}/.Main\n${counters}\n\n${table(frames.slice(-120), columns)}`,
    `View hierarchy:\n\n  ${name}/.Main/android.view.ViewRootImpl@ab12\n  3 views, 1,50 kB of render nodes\n`,
  ].join('\n');
}
