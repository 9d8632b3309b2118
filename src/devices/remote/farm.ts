import { InfrastructureError, InputError } from '../../support/errors.js';
import type { Progress } from '../../support/progress.js';
import { farmBuildOf, withoutAdditions } from '../../toolchain/fixture-apk.js';
import type { BuiltFixture } from '../fleet/fleet.js';
import { type CloudChoice, isCloud, parseCloudChoice, queueLimitMs, uploadApp } from './clouds.js';
import { type GridNode, readNodes } from './grid-client.js';
import { type Access, accessTo, addressOf } from './http.js';
import { type Capabilities, secretsIn, withOwnCapabilities } from './own-capabilities.js';
import type { Seat } from './seat.js';

/** In the stereotypes of `droidproof grid`: the version of the fixture that the node's device has. */
export const FIXTURE_CAPABILITY = 'droidproof:fixture';
/** And its profile, by which different nodes are known to be interchangeable before any has been reached. */
export const PROFILE_CAPABILITY = 'droidproof:deviceProfile';

/** To boot a device and start Appium on it. It also covers a Grid's queue, which is 5 minutes by default. */
const START_LIMIT_MS = 10 * 60_000;

const CAPABILITIES = {
  platformName: 'Android',
  'appium:automationName': 'UiAutomator2',
  // With the default of 10 s, every command waits that long while a video plays.
  'appium:settings[waitForIdleTimeout]': 0,
  'appium:ignoreHiddenApiPolicyError': true,
  // Starting the fixture is one adb command, and the default of 20 s is too little for a slow emulator.
  'appium:adbExecTimeout': 90_000,
  // An open bridge is never silent, so this only frees the device of a run that was killed.
  'appium:newCommandTimeout': 300,
};

type Place = Omit<Seat, 'name'> & { label: string };

/** Checks the syntax and the credentials, and contacts nothing. */
export function requireValidFarms(choices: string[]): void {
  for (const choice of choices) void (isCloud(choice) ? parseCloudChoice(choice) : parseServerUrl(choice));
}

/** Finds the seats of each Grid, Appium server and cloud. No session is opened. */
export async function openFarms(
  choices: string[],
  fixture: BuiltFixture,
  progress: Progress,
  own: Capabilities = {},
): Promise<Seat[]> {
  requireValidFarms(choices);
  if (choices.length === 0) return [];
  const { file, versionName } = farmBuildOf(fixture.apk.file);
  const places: Place[] = [];
  const apps = new Map<object, string>();
  for (const choice of choices) {
    if (isCloud(choice)) {
      const wish = parseCloudChoice(choice);
      const upload = (): Promise<string> => uploadApp(wish, file, `droidproof-${versionName}.apk`);
      const app = apps.get(wish.cloud) ?? (await progress.step(`Uploading the fixture to ${wish.cloud.title}`, upload));
      apps.set(wish.cloud, app);
      places.push(...cloudPlaces(wish, app, own));
    } else {
      const access = parseServerUrl(choice);
      if (places.some((place) => place.choice === addressOf(access.connection))) continue;
      places.push(...(await serverPlaces(access, versionName, own, progress)));
    }
  }
  return places.map(({ label, ...seat }, index) => {
    const number = places.slice(0, index + 1).filter((place) => place.label === label).length;
    return { name: `${label}#${number}`, ...seat, secrets: [...seat.secrets, ...secretsIn(own)] };
  });
}

/** No error repeats the value, which may hold a password. */
export function parseServerUrl(value: string): Access {
  const url = URL.canParse(value) ? new URL(value) : undefined;
  try {
    if (url && /^https?:$/.test(url.protocol) && !url.search && !url.hash && !url.pathname.includes('@')) {
      const [user, key] = [decodeURIComponent(url.username), decodeURIComponent(url.password)];
      return accessTo(url, user || key ? { user, key } : undefined);
    }
  } catch {
    // A stray % in the user part.
  }
  throw new InputError(
    'Give a server as http://HOST:PORT or https://USER:PASSWORD@HOST/PATH, with no query. ' +
      'In a password, write / ? # and % as %2F %3F %23 and %25.',
  );
}

function cloudPlaces(
  { cloud, label, device, version, copies, hub }: CloudChoice,
  app: string,
  own: Capabilities,
): Place[] {
  const capabilities = withOwnCapabilities({ ...CAPABILITIES, ...cloud.capabilities({ device, version, app }) }, own);
  const openLimitMs = queueLimitMs(capabilities) + START_LIMIT_MS;
  return Array.from({ length: copies }, () => ({
    label,
    choice: label,
    group: label,
    capabilities,
    openLimitMs,
    ...hub,
  }));
}

async function serverPlaces(
  access: Access,
  fixtureVersion: string,
  own: Capabilities,
  progress: Progress,
): Promise<Place[]> {
  const choice = addressOf(access.connection);
  const place = (stereotype: Record<string, unknown>): Place => ({
    ...{ label: choice, choice, openLimitMs: START_LIMIT_MS, ...access },
    group: `${choice} ${JSON.stringify(stereotype[PROFILE_CAPABILITY] ?? Object.entries(stereotype).sort())}`,
    // The stereotype is what picks the slot, so it wins.
    capabilities: { ...withOwnCapabilities(CAPABILITIES, own), ...stereotype },
  });
  const nodes = await readNodes(access);
  if (!nodes) return [place({})];
  const offered = nodes.flatMap(androidStereotypes);
  const usable = offered.filter((stereotype) => canRun(stereotype, fixtureVersion));
  const outdated = `${offered.length - usable.length} of the slots of ${choice} have the fixture of another version of droidproof, or are host devices that were started with other java keys. Use one version, and one config, on every machine.`;
  if (usable.length < offered.length && usable.length > 0) progress.warn(outdated);
  if (usable.length > 0) return usable.map(place);
  throw new InfrastructureError(
    offered.length > 0
      ? outdated
      : `${choice} has no slot for native Android apps on a node that is up. Add one with: droidproof grid --hub ${choice}`,
  );
}

/** A session replaces a build that has other additions. A host device could not run that, as it has no class files for it. */
function canRun(stereotype: Record<string, unknown>, version: string): boolean {
  const { [FIXTURE_CAPABILITY]: served = version, [PROFILE_CAPABILITY]: profile } = stereotype;
  if (typeof served !== 'string') return false;
  const isHost = typeof profile === 'string' && profile.startsWith('host-');
  return isHost ? served === version : withoutAdditions(served) === withoutAdditions(version);
}

/** One for each session that the node can run at once. A stereotype that names a browser would start that browser. */
function androidStereotypes({ slots, maxSessions }: GridNode): Record<string, unknown>[] {
  const is = (value: unknown, wanted: string): boolean => typeof value === 'string' && value.toLowerCase() === wanted;
  const selects = ([name]: [string, unknown]): boolean => name.includes(':') && !name.startsWith('se:');
  return slots
    .map(({ stereotype }) => stereotype)
    .filter(({ platformName, browserName }) => is(platformName, 'android') && !browserName)
    .filter((stereotype) => is(stereotype['appium:automationName'] ?? 'uiautomator2', 'uiautomator2'))
    .slice(0, maxSessions)
    .map((stereotype) => Object.fromEntries(Object.entries(stereotype).filter(selects)));
}
