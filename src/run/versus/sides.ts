import { countOf, type DeviceChoice, parseDeviceChoice } from '../../devices/fleet/choice.js';
import type { DeviceOptions } from '../../devices/fleet/connect.js';
import { CANDIDATE_SUFFIX } from '../../record/run-record.js';
import { InputError } from '../../support/errors.js';
import { Errands } from '../pool/errands.js';
import type { Station } from '../pool/station.js';
import type { Both } from './paired-samples.js';

export type ChosenDevices = Pick<DeviceOptions, 'choice' | 'faults'>;
export type Side = Station & { errands: Errands };

/** Reads BASE and CANDIDATE. */
export function parseSides(values: string[], faults: string[]): Both<DeviceChoice> {
  const [base, candidate] = values.map((value) => parseDeviceChoice([value])) as Both<DeviceChoice>;
  if (countOf(base) > 1 || countOf(candidate) > 1) {
    throw new InputError('versus has one device on each side. Give no number of copies, as in: versus host host');
  }
  if (base.serials.some((serial) => candidate.serials.includes(serial))) {
    throw new InputError(
      'A device cannot take turns with itself. Give two serials, or start copies: versus api:35 api:35',
    );
  }
  if (faults.length > 0 && candidate.hosts.length === 0) {
    throw new InputError('--fault works only on a host device that the run starts. Give host as the candidate.');
  }
  return [base, candidate];
}

/** Each side is readied as a run of its own would be, so that neither shares an adb or Appium server that the other lacks. */
export async function prepareSides(
  [baseChoice, candidateChoice]: Both<DeviceChoice>,
  faults: string[],
  prepare: (devices: ChosenDevices) => Promise<Station[]>,
): Promise<Both<Side>> {
  const base = sideOf('base', await prepare({ choice: baseChoice, faults: [] }));
  const candidate = sideOf('candidate', await prepare({ choice: candidateChoice, faults }));
  // A farm's device is not known until its session is open.
  const areUnlike = base.info && candidate.info && base.info.profile !== candidate.info.profile;
  return [base, areUnlike ? candidate : { ...candidate, profileSuffix: CANDIDATE_SUFFIX }];
}

/** Of a farm's interchangeable seats, one is enough. */
function sideOf(role: string, [first, ...others]: Station[]): Side {
  if (!first || others.some(({ group }) => group !== first.group)) {
    throw new InputError(
      `The ${role} is a farm with several kinds of device. Choose one kind, with the config's capabilities.`,
    );
  }
  return { ...first, name: `${role} (${first.name})`, group: role, errands: new Errands() };
}
