import {
  android,
  type AnnouncerCallbacks,
  attach,
  attachFrames,
  device,
  explainUiFrame,
  fixture,
  frameTimelineOf,
  inconclusive,
  type Listener,
  nanosToMs,
  needs,
  parseUiFrames,
  probes,
  sample,
  skippedBefore,
  skippedFrames,
  startTimingControl,
} from 'droidproof';

const SOUNDS = [1, 2, 3, 4];
const PAUSE_MS = 2000;
/** Choreographer logs a late frame from this many skipped. */
const LOG_THRESHOLD = 30;

interface Announcement {
  events: Listener<AnnouncerCallbacks>;
  /** How long the click handler held the main thread. */
  handlerMs: number;
  refreshRate: number;
  /** Of the slowest frame. */
  explanation: string;
  /** Frames skipped: the count in each logged line, and the most that frame metrics saw before one frame. */
  logged: number[];
  measured: number;
  lostReports: number;
}

/** Android drops reports while the recorder's thread is kept waiting. That is no fault, but one could have held a stall. */
function requireEveryReport(lostReports: number): void {
  if (lostReports > 0) inconclusive(`The frame recorder fell behind, and missed ${lostReports} of Android's reports.`);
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
async function announce(button: string): Promise<Announcement> {
  await warmUpPlayer();
  const events = await android.listener('Announcer');
  await (await fixture.announcer()).setListener(events);
  const [recorder, sampler] = [await probes.FrameRecorder.new(), await probes.StallSampler.new()];
  await $(`~${button}`).click();
  const [handlerNanos] = (await events.next('onClickHandled')).args;
  for (const number of SOUNDS)
    await events.next('onSoundCompleted', { where: (done) => done === number, unless: 'onFailed' });
  await expect($('~status')).toHaveText('Done');

  const frames = parseUiFrames(await recorder.rows());
  const log = await device.log();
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
  const handlerMs = nanosToMs(handlerNanos);
  return { events, explanation, handlerMs, refreshRate, logged: skippedFrames(log), measured, lostReports };
}

describe('The announcer', () => {
  it('JK-05 three 2 s sleeps in a click handler skip 6 s of frames, in the log and in frame metrics alike', async () => {
    await needs('media-playback');
    const control = await startTimingControl();
    const { handlerMs, refreshRate, logged, measured, explanation, lostReports } = await announce('announce-blocking');
    const framesIn = (ms: number): number => (ms * refreshRate) / 1000;
    const longest = Math.max(0, ...logged);
    sample({ name: 'announcer.blocking.skippedFrames.logcat', unit: 'frames', better: 'lower' }, longest);
    sample({ name: 'announcer.blocking.skippedFrames.frameMetrics', unit: 'frames', better: 'lower' }, measured);

    // The frame that waits is the one after the click, up to an interval later.
    expect(longest).toBeGreaterThanOrEqual(Math.floor(framesIn(3 * PAUSE_MS)) - 2);
    requireEveryReport(lostReports);
    expect(explanation).toMatch(/waiting for the main thread[^]*SystemClock\.sleep.*\n.*Announcer/);
    await control.judge(() => {
      expect(logged).toEqual([longest]);
      expect(Math.abs(measured - longest)).toBeLessThanOrEqual(2);
      // Starting four players takes time too, so the upper bound is the handler's own time.
      expect(longest).toBeLessThanOrEqual(framesIn(handlerMs + 250));
    });
  });

  it('JK-07 with postDelayed and completion callbacks nothing stalls, and every sound plays in order', async () => {
    await needs('media-playback');
    // Thirty frames are a quarter of a second even at 120 Hz.
    const control = await startTimingControl({ excusedByMs: 100 });
    const { events, logged, measured, lostReports } = await announce('announce-posted');
    sample({ name: 'announcer.posted.skippedFrames.frameMetrics', unit: 'frames', better: 'lower' }, measured);

    const [starts, ends] = [events.all('onSoundStarted'), events.all('onSoundCompleted')];
    expect(starts.map(({ args }) => args[0])).toEqual(SOUNDS);
    expect(events.names.filter((name) => name.startsWith('onSound'))).toEqual(
      SOUNDS.flatMap(() => ['onSoundStarted', 'onSoundCompleted']),
    );
    const pauses = starts.slice(1).map((start, index) => nanosToMs(start.timeNanos - (ends[index]?.timeNanos ?? 0n)));
    // postDelayed counts in whole milliseconds, and from just before the completion was reported.
    expect(Math.min(...pauses)).toBeGreaterThan(PAUSE_MS - 50);
    await control.judge(() => {
      expect(logged).toEqual([]);
      expect(measured).toBeLessThan(LOG_THRESHOLD);
    });
    requireEveryReport(lostReports);
  });
});
