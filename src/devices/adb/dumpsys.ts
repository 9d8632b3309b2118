import { InfrastructureError } from '../../support/errors.js';
import { type AdbDevice, shellLine } from './adb-device.js';

const TRIES = 3;
/** After 10 s dumpsys ends the dump with this line, and still exits with 0. */
const CUT_SHORT = /^\*\*\* SERVICE .*DUMP TIMEOUT .*EXPIRED \*\*\*/m;

/** A whole dump, which a device that has only just booted may be too busy to give at first. */
export async function dumpsys(device: Pick<AdbDevice, 'serial' | 'shell'>, ...args: string[]): Promise<string> {
  const command = ['dumpsys', ...args];
  for (let tried = 0; tried < TRIES; tried++) {
    const dump = await device.shell(command);
    if (!CUT_SHORT.test(dump)) return dump;
  }
  throw new InfrastructureError(
    `${device.serial} was too busy to finish "${shellLine(command)}", ${TRIES} times. Run fewer devices at once, or restart it.`,
  );
}
