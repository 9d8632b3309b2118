import { nanosToMs, needs, sample, type Timing } from 'droidproof';
import { announce, expectNoStall, requireEveryReport, SOUNDS } from '../support/announcer.js';
import { belowLogThreshold, FRAMES_IN_FLIGHT, LOG_THRESHOLD } from '../support/stalls.js';

const PAUSE_MS = 2000;

describe('The announcer', () => {
  it('JK-05 three 2 s sleeps in a click handler skip 6 s of frames, in the log and in frame metrics alike', async () => {
    await needs('media-playback');
    const announcement = await announce('announce-blocking');
    const { control, handler, refreshRate, logged, measured, explanation, lostReports } = announcement;
    const framesIn = (ms: number): number => (ms * refreshRate) / 1000;
    const [longest = 0, ...others] = logged.toSorted((a, b) => b - a);
    const wasReported = lostReports === 0 || measured > framesIn(PAUSE_MS);
    sample({ name: 'announcer.blocking.skippedFrames.logcat', unit: 'frames', better: 'lower' }, longest);
    if (wasReported)
      sample({ name: 'announcer.blocking.skippedFrames.frameMetrics', unit: 'frames', better: 'lower' }, measured);

    const [handlerMs, unitMs] = [handler.toMs - handler.fromMs, 1000 / refreshRate];
    const inLog = { name: 'Skipped frames in the log', value: longest, unitMs, waitsForFrames: FRAMES_IN_FLIGHT };
    const timings: Timing[] = [
      // The frame that waits is the one after the click, up to an interval later.
      { ...inLog, atLeast: Math.floor(framesIn(3 * PAUSE_MS)) - 2, gross: framesIn(2.5 * PAUSE_MS), unbroken: true },
      // Starting four players takes time too, so the upper bound is the handler's own time.
      {
        ...inLog,
        atMost: framesIn(handlerMs + 250),
        gross: framesIn(handlerMs + PAUSE_MS),
        during: { fromMs: handler.toMs, toMs: handler.fromMs + longest * unitMs },
      },
      { ...belowLogThreshold('Skipped frames in any other line', others, unitMs), unbroken: true },
    ];
    expect(logged.filter((count) => count < LOG_THRESHOLD)).toEqual([]);
    if (wasReported) {
      expect(explanation).toMatch(/waiting for the main thread[^]*SystemClock\.sleep.*\n.*Announcer/);
      timings.push({
        name: 'Frames between the log’s count and frame metrics’',
        value: Math.abs(measured - longest),
        atMost: 2,
        gross: framesIn(PAUSE_MS / 2),
        unitMs,
        unbroken: true,
      });
    }
    await control.judge(...timings);
    if (!wasReported) requireEveryReport(announcement);
  });

  it('JK-07 with postDelayed and completion callbacks nothing stalls, and every sound plays in order', async () => {
    await needs('media-playback');
    const announcement = await announce('announce-posted');
    const { events, measured } = announcement;
    sample({ name: 'announcer.posted.skippedFrames.frameMetrics', unit: 'frames', better: 'lower' }, measured);

    const [starts, ends] = [events.all('onSoundStarted'), events.all('onSoundCompleted')];
    expect(starts.map(({ args }) => args[0])).toEqual(SOUNDS);
    expect(events.names.filter((name) => name.startsWith('onSound'))).toEqual(
      SOUNDS.flatMap(() => ['onSoundStarted', 'onSoundCompleted']),
    );
    const pauses = starts.slice(1).map((start, index) => nanosToMs(start.timeNanos - (ends[index]?.timeNanos ?? 0n)));
    // postDelayed counts in whole milliseconds, and from just before the completion was reported.
    expect(Math.min(...pauses)).toBeGreaterThan(PAUSE_MS - 50);
    await expectNoStall(announcement);
  });
});
