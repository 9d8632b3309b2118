import { InputError } from '../../support/errors.js';

/** What the host device can be told to get wrong. The runtime's Fault.java has the same names. */
export const FAULTS = [
  'drop-video-frames',
  'freeze-video',
  'no-completion',
  'swap-red-blue',
  'ignore-transform',
  'black-capture',
  'block-main-thread',
  'ignore-set-protect',
  'copy-on-map',
  'leak-descriptors',
] as const;

export type Fault = (typeof FAULTS)[number];

/** A healthy device that is as slow as an emulator in CI. */
export const SLOW_DEVICE = 'slow-device';

/** These fail no check. Only a comparison with other runs can show them. */
const SLOWING_FAULTS = ['slow-prepare', SLOW_DEVICE];

export function requireKnownFaults(faults: string[], known: readonly string[] = [...FAULTS, ...SLOWING_FAULTS]): void {
  const unknown = faults.find((fault) => !known.includes(fault));
  if (unknown !== undefined) throw new InputError(`There is no fault "${unknown}". There are: ${known.join(', ')}.`);
}
