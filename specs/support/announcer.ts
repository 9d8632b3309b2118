import {
  android,
  type AnnouncerCallbacks,
  attach,
  attachFrames,
  calibration,
  explainUiFrame,
  fixture,
  type FrameRecorder,
  frameTimelineOf,
  inconclusive,
  type Listener,
  nanosToMs,
  needs,
  parseUiFrames,
  probes,
  skippedBefore,
  skippedFrames,
  type Span,
  startTimingControl,
  type Timing,
  type TimingControl,
  type UiFrame,
} from 'droidproof';
import { belowLogThreshold, LOG_THRESHOLD, ownLog, spanOf } from './stalls.js';

export const SOUNDS = [1, 2, 3, 4];

export interface Announcement {
  events: Listener<AnnouncerCallbacks>;
  control: TimingControl;
  /** When the click handler held the main thread. */
  handler: Span;
  refreshRate: number;
  frames: UiFrame[];
  /** Of the slowest frame. */
  explanation: string;
  /** Frames skipped: the count in each logged line, and the most that frame metrics saw before one frame. */
  logged: number[];
  measured: number;
  lostReports: number;
}

/** A process's first player is slow to create, which would be counted into the stall. */
async function warmUpPlayer(): Promise<void> {
  const player = await android.MediaPlayer.new();
  await player.setDataSource(await fixture.openClip('announcement-1.wav'));
  await player.prepare();
  await player.start();
  await player.release();
}

/** Taps one of the two buttons, and follows the announcement to its end. */
export async function announce(button: string, given?: FrameRecorder): Promise<Announcement> {
  await needs('frame-reports');
  await calibration();
  await warmUpPlayer();
  const events = await android.listener('Announcer');
  await (await fixture.announcer()).setListener(events);
  const [recorder, sampler] = [given ?? (await probes.FrameRecorder.new()), await probes.StallSampler.new()];
  const control = await startTimingControl();
  await $(`~${button}`).click();
  const handled = await events.next('onClickHandled');
  for (const number of SOUNDS)
    await events.next('onSoundCompleted', { where: (done) => done === number, unless: 'onFailed' });
  await expect($('~status')).toHaveText('Done');

  const frames = parseUiFrames(await recorder.rows());
  const log = await ownLog();
  const refreshRate = await fixture.refreshRate();
  const stacks = await sampler.stacks();
  await attachFrames('UI frames', await frameTimelineOf(recorder, stacks));
  await attach('the fixture’s log', log.map(({ raw }) => raw).join('\n'));
  expect(frames.length).toBeGreaterThan(0);
  const lostReports = frames.reduce((sum, frame) => sum + frame.lostReports, 0);
  const measured = Math.max(...frames.map((frame) => skippedBefore(frame, refreshRate)));
  const explanation = explainUiFrame(
    frames.reduce((a, b) => (b.totalMs > a.totalMs ? b : a)),
    stacks,
  );
  await attach('the slowest frame', explanation);
  const handler = { fromMs: nanosToMs(handled.timeNanos - handled.args[0]), toMs: nanosToMs(handled.timeNanos) };
  return {
    events,
    control,
    explanation,
    handler,
    refreshRate,
    frames,
    logged: skippedFrames(log),
    measured,
    lostReports,
  };
}

/** Android drops reports while the recorder's thread is kept waiting. That is no fault, but one could have held a stall. */
export function requireEveryReport({ lostReports }: Announcement): void {
  if (lostReports > 0) inconclusive(`The frame recorder fell behind, and missed ${lostReports} of Android's reports.`);
}

/** The log still tells of a stall whose report was lost, so it is judged before lost reports are minded. */
export async function expectNoStall(announcement: Announcement): Promise<void> {
  const { control, frames, logged, refreshRate } = announcement;
  const stall = (name: string, skipped: number[], during?: Span): Timing => ({
    ...belowLogThreshold(name, skipped, 1000 / refreshRate),
    during,
    unbroken: true,
  });
  expect(logged.filter((count) => count < LOG_THRESHOLD)).toEqual([]);
  await control.judge(
    stall('Skipped frames in the log', logged),
    ...frames.map((frame) => stall('Frames skipped before one', [skippedBefore(frame, refreshRate)], spanOf(frame))),
  );
  requireEveryReport(announcement);
}
