import { distinct } from '../../support/distinct.js';
import { messageOf } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { note, type SetUp } from '../options.js';

/**
 * Readies interchangeable devices together. Those that fail are left out with a note, unless all of them do: a run
 * that went on without any would be green on something that it never measured.
 */
export async function survivorsOf<T>(attempts: Promise<T>[], setUp: SetUp): Promise<T[]> {
  const outcomes = await Promise.allSettled(attempts);
  setUp.teardown.signal.throwIfAborted();
  const ready = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
  const failures = outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? [outcome.reason as Error] : []));
  if (ready.length === 0 && failures[0]) throw failures[0];
  for (const failure of failures) {
    note(setUp, `Going on with ${ready.length} of ${attempts.length} devices. ${printable(messageOf(failure))}`);
  }
  return ready;
}

/** Readies all the devices together. Only those of one profile can stand in for each other. */
export async function survivorsByProfile<Device extends { profile: string }, Ready>(
  devices: Device[],
  ready: (device: Device) => Promise<Ready>,
  setUp: SetUp,
): Promise<Ready[]> {
  const readyAlike = (profile: string): Promise<Ready[]> =>
    survivorsOf(
      devices.filter((device) => device.profile === profile).map((device) => ready(device)),
      setUp,
    );
  return (await Promise.all(distinct(devices.map(({ profile }) => profile)).map(readyAlike))).flat();
}
