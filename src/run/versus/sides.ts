import { isDeepStrictEqual } from 'node:util';
import { countOf, type DeviceChoice, parseDeviceChoice } from '../../devices/fleet/choice.js';
import type { DeviceOptions } from '../../devices/fleet/connect.js';
import { isCloud } from '../../devices/remote/clouds.js';
import { CANDIDATE_SUFFIX } from '../../record/run-record.js';
import { InfrastructureError, InputError } from '../../support/errors.js';
import { Errands } from '../pool/errands.js';
import type { Station } from '../pool/station.js';
import type { Both } from './paired-samples.js';

const ROLES = ['base', 'candidate'];

export type ChosenDevices = Pick<DeviceOptions, 'choice' | 'faults'>;
type Prepare = (devices: ChosenDevices) => Promise<Station[]>;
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

export async function prepareSides(
  choices: Both<DeviceChoice>,
  faults: string[],
  prepare: Prepare,
): Promise<Both<Side>> {
  const stations = await (comeFromOnePlace(choices)
    ? prepareTogether(choices[0], prepare)
    : prepareApart(choices, faults, prepare));
  const [base, candidate] = ROLES.map((role, index): Side => {
    const station = stations[index]!;
    return { ...station, name: `${role} (${station.name})`, group: role, errands: new Errands() };
  }) as Both<Side>;
  // A farm's device is not known until its session is open.
  const areUnlike = base.info && candidate.info && base.info.profile !== candidate.info.profile;
  return [base, areUnlike ? candidate : { ...candidate, profileSuffix: CANDIDATE_SUFFIX }];
}

/** Apart, both sides would take a server's first device, or one might make the AVD again under the other. */
function comeFromOnePlace([base, candidate]: Both<DeviceChoice>): boolean {
  const isShared = base.emulators.length > 0 || base.farms.some((farm) => !isCloud(farm));
  return isShared && isDeepStrictEqual(base, candidate);
}

async function prepareTogether(choice: DeviceChoice, prepare: Prepare): Promise<Station[]> {
  const emulators = choice.emulators.map((emulator) => ({ ...emulator, copies: 2 }));
  const stations = ofOneKind(await prepare({ choice: { ...choice, emulators }, faults: [] }));
  if (stations.length >= 2) return stations;
  throw new InfrastructureError(
    `versus needs two devices, and ${stations[0]?.name} is the only one there. Add another.`,
  );
}

async function prepareApart(
  [base, candidate]: Both<DeviceChoice>,
  faults: string[],
  prepare: Prepare,
): Promise<Station[]> {
  const first = async (devices: ChosenDevices): Promise<Station> => ofOneKind(await prepare(devices))[0]!;
  return [await first({ choice: base, faults: [] }), await first({ choice: candidate, faults })];
}

function ofOneKind(stations: Station[]): Station[] {
  if (stations.every(({ group }) => group === stations[0]?.group)) return stations;
  throw new InputError(
    'That Grid has several kinds of device. Give each side a Grid of one kind, or an Appium server.',
  );
}
