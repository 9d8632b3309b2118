import {
  android,
  ANNOUNCEMENT,
  fixture,
  listen,
  needs,
  percentile,
  sounds,
  startTimingControl,
  type Timing,
} from 'droidproof';
import { preparedPlayer } from '../support/players.js';

/** Shorter than the announcer's own, which JK-05 and JK-07 wait out. */
const SILENCE_MS = 400;
/** To create, prepare and start the next player. */
const NEXT_PLAYER_MS = 600;

/** Taps a button, and gives the limits on the silences between the four sounds once they have been heard. */
async function silencesAfter(button: string, pauseMs: number): Promise<Timing[]> {
  await needs('media-playback');
  const ear = await listen();
  // A process's first player is slow to start, which would shorten the first silence.
  await (await preparedPlayer(sounds.blip)).player.start();
  const [announcer, events] = await Promise.all([fixture.announcer(), android.listener('Announcer')]);
  await Promise.all([announcer.setListener(events), announcer.arrange(ear.session, pauseMs)]);
  await $(`~${button}`).click();
  await events.next('onSoundStarted', { where: (number) => number === ANNOUNCEMENT.hertz.length, unless: 'onFailed' });
  const tones = await ear.expectTones(ANNOUNCEMENT.hertz);
  const silences = tones.slice(1).map(({ fromMs }, index) => ({ fromMs: tones[index]!.toMs, toMs: fromMs }));
  const lengths = silences.map(({ fromMs, toMs }) => toMs - fromMs);
  const atMost = SILENCE_MS + NEXT_PLAYER_MS + ear.control.delayMs;
  // A sound that starts late takes from the silence after it, but that does not happen to most of them.
  const middle = { value: percentile(lengths, 50), atLeast: SILENCE_MS / 2, gross: SILENCE_MS / 10 };
  return [
    { name: 'The median silence, in ms', ...middle, unbroken: true },
    ...silences.flatMap((during, index): Timing[] => {
      const silence = { name: `The silence after sound ${index + 1}, in ms`, value: lengths[index]! };
      return [
        { ...silence, atLeast: SILENCE_MS / 4, gross: -ANNOUNCEMENT.soundMs, unbroken: true },
        { ...silence, atMost, gross: atMost + 3000, during },
      ];
    }),
  ];
}

describe('The announcer’s sound', () => {
  it('SD-03 its four sounds are heard in order, with their pauses', async () => {
    const control = await startTimingControl();
    await control.judge(...(await silencesAfter('announce-posted', SILENCE_MS)));
  });

  it('SD-03/blocking so are they while it holds the main thread', async () => {
    const control = await startTimingControl();
    // It sleeps from the start of a sound, and not from its end.
    await control.judge(...(await silencesAfter('announce-blocking', ANNOUNCEMENT.soundMs + SILENCE_MS)));
  });
});
