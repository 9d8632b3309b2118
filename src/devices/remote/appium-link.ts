import { decodePicture } from '../../measure/pictures/picture-files.js';
import { InfrastructureError } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { farmBuildOf } from '../../toolchain/fixture-apk.js';
import { describeDevice, type DeviceInfo } from '../device-info.js';
import type { BuiltFixture } from '../fleet/fleet.js';
import type { DeviceLink } from '../link.js';
import { AppiumLog } from './appium-log.js';
import { BroadcastStream } from './broadcast-stream.js';
import { isCloud } from './clouds.js';
import { PROFILE_CAPABILITY } from './farm.js';
import { nodeOfSession, uploadToNode } from './grid-client.js';
import { type Description, RemoteFixture } from './remote-fixture.js';
import type { Seat } from './seat.js';

const FIRST_API_WITH_HIDDEN_LIMITS = 28;

/** Leaves the current fixture running on the session's device, and describes that device. */
export async function openAppiumLink(
  session: WebdriverIO.Browser,
  seat: Seat,
  { apk }: BuiltFixture,
): Promise<{ link: DeviceLink; info: DeviceInfo }> {
  const id = await nameDevice(session, seat);
  const fixture = new RemoteFixture(session, id);
  const { file, versionName } = farmBuildOf(apk.file);
  // Appium installs only from its own disk. A Grid's node can take an upload; otherwise that disk must be ours too.
  const install = async (): Promise<void> =>
    fixture.install(file, (await uploadToNode(seat, session.sessionId, file)) ?? file);
  const { properties } = await startCurrent(fixture, versionName, install);
  await fixture.grantListening();
  const log = new AppiumLog(session);
  const link: DeviceLink = {
    openBridge: () => BroadcastStream.open(fixture.broadcast),
    launchFixture: async () => void (await fixture.launch()),
    stopFixture: () => fixture.stop(),
    screen: async () => decodePicture(Buffer.from(await session.takeScreenshot(), 'base64')),
    followLog: () => Promise.resolve(log),
  };
  const [traits, stated] = [await fixture.screenTraits(), seat.capabilities[PROFILE_CAPABILITY]];
  return { link, info: describeRemote(id, new Map(Object.entries(properties)), traits, stated) };
}

export async function startCurrent(
  fixture: RemoteFixture,
  versionName: string,
  install: () => Promise<void>,
): Promise<Description> {
  // On a shared device, someone else's session may have covered the fixture, which still answers but draws nothing.
  let found = await fixture.describe();
  if (!found?.isOnScreen) {
    // A build that is too old to answer is replaced like any other.
    found = (await fixture.isInstalled()) ? await fixture.launch().catch(() => undefined) : undefined;
  }
  if (found?.version === versionName) return found;
  await install();
  const installed = await fixture.launch();
  if (installed.version === versionName) return installed;
  throw new InfrastructureError(
    `The device still runs the fixture ${installed.version} after ${versionName} was installed.`,
  );
}

/** As over adb. Only the shell can ask for an emulator's renderer, so that comes from the profile that a node states. */
export function describeRemote(
  id: string,
  properties: Map<string, string>,
  screenTraits: string[],
  statedProfile?: unknown,
): DeviceInfo {
  const info = describeDevice(id, properties);
  const lifted = { 'hidden-api-policy': 'Appium lifts them for its session, and it takes adb to put them back' };
  const lacks = {
    ...(info.apiLevel >= FIRST_API_WITH_HIDDEN_LIMITS && lifted),
    ...info.limits.lacks,
    adb: 'this device is reached through Appium alone',
  };
  const seen = [info.profile, ...(info.kind === 'host' ? [] : screenTraits)].join('-');
  const stated = typeof statedProfile === 'string' && /^[\w-]+$/.test(statedProfile) ? statedProfile : '';
  const profile = stated.startsWith(`${seen}-`) ? stated : seen;
  return { ...info, profile, kind: 'remote', limits: { ...info.limits, lacks } };
}

/** Machines of one Grid often have the same serials, so the machine is part of the name. */
async function nameDevice({ capabilities, sessionId }: WebdriverIO.Browser, seat: Seat): Promise<string> {
  const given = capabilities as Record<string, unknown>;
  const serial = ['deviceUDID', 'udid', 'deviceName']
    .flatMap((name) => [given[name], given[`appium:${name}`]])
    .find((value) => typeof value === 'string');
  const { hostname, port } = seat.connection;
  const place = isCloud(seat.choice) ? seat.name : ((await nodeOfSession(seat, sessionId)) ?? `${hostname}:${port}`);
  return printable(serial ? `${place}/${serial}` : place);
}
