import { setTimeout as sleep } from 'node:timers/promises';
import { countOf } from '../../devices/fleet/choice.js';
import type { DeviceOptions } from '../../devices/fleet/connect.js';
import type { DeviceInfo } from '../../devices/device-info.js';
import { buildFixture, type BuiltFixture, type FleetMember, prepareFleet } from '../../devices/fleet/fleet.js';
import { backOff } from '../../devices/remote/back-off.js';
import { openFarms } from '../../devices/remote/farm.js';
import { addressOf } from '../../devices/remote/http.js';
import type { Capabilities } from '../../devices/remote/own-capabilities.js';
import type { Seat } from '../../devices/remote/seat.js';
import { LOOPBACK } from '../../support/ports.js';
import { request } from '../../support/request.js';
import { sha256 } from '../../support/secret.js';
import type { Station } from './station.js';

const END_SESSION_LIMIT_MS = 5000;

/** Readies the chosen local devices and farms. */
export async function prepareStations(
  options: DeviceOptions,
  logFolder: string,
  own?: Capabilities,
): Promise<Station[]> {
  const { choice, progress } = options;
  const { farms } = choice;
  if (farms.length === 0) return (await prepareFleet(options, logFolder)).map(localStation);
  const fixture = await buildFixture(progress, options.additions);
  const seats = (await openFarms(farms, fixture, progress, own)).map((seat) => seatStation(seat, fixture, options));
  const hasLocal = countOf(choice) > farms.length;
  return [...(hasLocal ? (await prepareFleet(options, logFolder)).map(localStation) : []), ...seats];
}

function localStation({ device, recover }: FleetMember): Station {
  const { info } = device;
  return {
    name: info.id,
    group: info.profile,
    info,
    presumed: info,
    secrets: [],
    target: () => ({ device }),
    recover,
    endSession: (id) => endSession({ protocol: 'http', hostname: LOOPBACK, port: device.appiumPort, path: '/' }, id),
  };
}

function seatStation(seat: Seat, fixture: BuiltFixture, { teardown }: DeviceOptions): Station {
  const pauseAfter = backOff();
  const { name, group, choice, secrets, connection } = seat;
  const profile = `unreached-${sha256(group).slice(0, 8)}`;
  const presumed: DeviceInfo = {
    ...{ id: name, profile, choice, kind: 'remote', apiLevel: 0 },
    ...{ evidence: 'device', limits: { lacks: {}, models: [] } },
  };
  return {
    name,
    group,
    presumed,
    secrets,
    target: () => ({ seat, fixture }),
    // Only a new session can tell whether the farm still has a device for it.
    recover: (fault) => sleep(pauseAfter(fault), undefined, { signal: teardown.signal }),
    endSession: (id) => endSession(connection, id),
  };
}

/** A farm keeps a session's device, and charges for it, until the session is ended. */
async function endSession(connection: Seat['connection'], id: string): Promise<void> {
  const url = addressOf(connection, `/session/${encodeURIComponent(id)}`);
  const { headers } = connection;
  await request(url, { method: 'DELETE', headers, limitMs: END_SESSION_LIMIT_MS }).catch(() => undefined);
}
