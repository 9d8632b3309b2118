import { adbLink } from '../../devices/adb/adb-link.js';
import { sessionCapabilities } from '../../devices/appium/session.js';
import { addressOf } from '../../devices/remote/http.js';
import type { Seat } from '../../devices/remote/seat.js';
import { LOOPBACK } from '../../support/ports.js';
import { namesProxy } from '../../support/proxy.js';
import type { Target } from '../protocol.js';
import { LeasedDevice } from './leased-device.js';

/** Sets WebdriverIO's connection and capabilities for the session that it is about to open. */
export async function aimSession(target: Target, config: object, capabilities: object): Promise<void> {
  Object.assign(config, connectionOf(target));
  if (namesProxy()) (await import('../../support/routing.js')).routeSessionsTo(serverOf(target));
  if ('seat' in target) {
    Object.assign(config, { connectionRetryTimeout: target.seat.openLimitMs });
    Object.assign(capabilities, target.seat.capabilities);
  } else {
    const { info, adbPort, remoteAdb } = target.device;
    Object.assign(capabilities, await sessionCapabilities(info.id, adbPort, remoteAdb));
  }
}

export function serverOf(target: Target): URL {
  return new URL(addressOf(connectionOf(target)));
}

function connectionOf(target: Target): Seat['connection'] {
  if ('seat' in target) return target.seat.connection;
  return { protocol: 'http', hostname: LOOPBACK, port: target.device.appiumPort, path: '/' };
}

export async function reachDevice(target: Target, session: WebdriverIO.Browser): Promise<LeasedDevice> {
  if ('device' in target) {
    const { info, adbPort, bridgeToken } = target.device;
    return new LeasedDevice(info, adbLink(adbPort, info.id), bridgeToken);
  }
  const { openAppiumLink } = await import('../../devices/remote/appium-link.js');
  const { link, info } = await openAppiumLink(session, target.seat, target.fixture);
  // The build for farms asks for no token, so the user's own stays out of a farm's logs.
  return new LeasedDevice({ choice: target.seat.choice, ...info }, link, '');
}
