import { InputError } from '../../support/errors.js';
import { printable } from '../../support/text.js';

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
  'silence',
  'wrong-pitch',
] as const;

export type Fault = (typeof FAULTS)[number];

/** A healthy device that is as slow as an emulator in CI. */
export const SLOW_DEVICE = 'slow-device';

const SLOW_PREPARE = 'slow-prepare';
const USUAL_DELAY_MS = 200;
const LONGEST_DELAY_MS = 60_000;

/** These fail no check. Only a comparison with other runs can show them. */
const SLOWING_FAULTS = [SLOW_PREPARE, SLOW_DEVICE];

export function requireKnownFaults(faults: string[], known: readonly string[] = [...FAULTS, ...SLOWING_FAULTS]): void {
  const withDelay = known.includes(SLOW_PREPARE) ? faults.filter((fault) => fault.startsWith(`${SLOW_PREPARE}=`)) : [];
  for (const fault of withDelay) delayIn(fault);
  const unknown = faults.find((fault) => !known.includes(fault) && !withDelay.includes(fault));
  if (unknown !== undefined) throw new InputError(`There is no fault "${unknown}". There are: ${known.join(', ')}.`);
}

/** By how much the last `slow-prepare` or `slow-prepare=MS` holds each player back. */
export function prepareDelayMs(faults: string[]): number {
  const last = faults.findLast((fault) => fault.split('=')[0] === SLOW_PREPARE);
  return last === undefined ? 0 : last === SLOW_PREPARE ? USUAL_DELAY_MS : delayIn(last);
}

/** A comma is refused, as it parts the faults in the device's properties. */
function delayIn(fault: string): number {
  const given = fault.slice(SLOW_PREPARE.length + 1);
  if (/^(\d+\.?\d*|\.\d+)$/.test(given) && Number(given) <= LONGEST_DELAY_MS) return Number(given);
  throw new InputError(
    `--fault "${printable(fault)}": give milliseconds from 0 to ${LONGEST_DELAY_MS}, with a point for a fraction, as in slow-prepare=0.5.`,
  );
}
