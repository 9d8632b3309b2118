import { InfrastructureError, InputError } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { HOST_LEVELS, hostName, NEWEST_HOST_LEVEL } from '../../toolchain/host-levels.js';
import type { ListedDevice } from '../adb/server.js';
import { OLDEST_API } from '../device-info.js';

export const MOST_COPIES = 16;
const HOST = /^host(-api\w*)?$/;
const FARM = /^([a-z][a-z\d+.-]*:\/\/|(browserstack|saucelabs|lambdatest)(:|$))/i;

/** Emulators to start. `name` is the value of `--device` without its copies. */
export type EmulatorChoice = { name: string; copies: number } & ({ apiLevel: number } | { avd: string });

export interface DeviceChoice {
  /** The API level of each host device to start. */
  hosts: number[];
  emulators: EmulatorChoice[];
  serials: string[];
  /** Grid or Appium URLs, and clouds' names. */
  farms: string[];
}

/** Reads the values of `--device`. */
export function parseDeviceChoice(values: string[]): DeviceChoice {
  const choice: DeviceChoice = { hosts: [], emulators: [], serials: [], farms: [] };
  for (const value of values) {
    const [kind = '', ...rest] = value.split(':');
    if (FARM.test(value)) choice.farms.push(value);
    else if (/[@/]/.test(value)) throw mistypedUrl();
    else if (HOST.test(kind)) choice.hosts.push(...parseHosts(value, kind, rest));
    else if (kind === 'api' || kind === 'avd') addEmulators(choice.emulators, parseEmulators(value, kind, rest));
    else if (value.trim() === '')
      throw badValue(value, `give host, host-apiLEVEL, api:LEVEL, avd:NAME, or a serial from: droidproof devices`);
    else if (!choice.serials.includes(value)) choice.serials.push(value);
  }
  return choice;
}

export function parseSingleDevice(values: string[]): DeviceChoice {
  const choice = parseDeviceChoice(values);
  if (choice.farms.length > 0) {
    throw new InputError('This command needs adb, which a Grid or a cloud does not give. Use a local device.');
  }
  if (countOf(choice) <= 1) return choice;
  throw new InputError('This command works on one device. Give --device once, with no number of copies.');
}

/** The API level, for a command that starts one host device. */
export function parseSingleHost(values: string[]): number {
  const choice = parseDeviceChoice(values);
  if (countOf(choice) === choice.hosts.length && choice.hosts.length <= 1) return choice.hosts[0] ?? NEWEST_HOST_LEVEL;
  throw new InputError('This command starts one host device. Give --device once, as in --device host-api30.');
}

/** A farm counts as one. */
export function countOf({ hosts, emulators, serials, farms }: DeviceChoice): number {
  return emulators.reduce((sum, { copies }) => sum + copies, hosts.length + serials.length + farms.length);
}

function parseHosts(value: string, name: string, rest: string[]): number[] {
  const apiLevel = name === 'host' ? NEWEST_HOST_LEVEL : HOST_LEVELS.find((level) => hostName(level) === name);
  if (apiLevel) return Array<number>(parseCopies(value, rest)).fill(apiLevel);
  throw badValue(value, `the host device runs API ${HOST_LEVELS.join(', ')}. Give one of those, as in host-api30`);
}

function parseEmulators(value: string, kind: 'api' | 'avd', [which = '', ...rest]: string[]): EmulatorChoice {
  const common = { name: `${kind}:${which}`, copies: parseCopies(value, rest) };
  if (kind === 'avd') {
    if (/^\w[\w.-]*$/.test(which)) return { ...common, avd: which };
    throw badValue(value, "give the AVD's name as droidproof devices lists it, as in avd:Pixel_8");
  }
  if (/^[1-9]\d$/.test(which) && Number(which) >= OLDEST_API) return { ...common, apiLevel: Number(which) };
  throw badValue(value, `give an API level of ${OLDEST_API} or more, as in api:35`);
}

function addEmulators(chosen: EmulatorChoice[], more: EmulatorChoice): void {
  const same = chosen.find(({ name }) => name === more.name);
  if (same) same.copies += more.copies;
  else chosen.push(more);
}

function parseCopies(value: string, parts: string[]): number {
  const copies = parts.length === 0 ? '1' : parts.join(':');
  if (/^[1-9]\d*$/.test(copies) && Number(copies) <= MOST_COPIES) return Number(copies);
  throw badValue(value, `the number of copies must be from 1 to ${MOST_COPIES}, as in host:2 or api:35:2`);
}

/** The value is not repeated, as it may hold credentials. */
function mistypedUrl(): InputError {
  return new InputError('A value of --device looks like part of a URL. Start it with http:// or https://.');
}

function badValue(value: string, remedy: string): InputError {
  return new InputError(`--device "${printable(value)}": ${remedy}.`);
}

export function requireUsable(serial: string, listed: ListedDevice[]): void {
  const state = listed.find((device) => device.serial === serial)?.state;
  if (state === 'device') return;
  if (state === undefined) {
    const found = listed.map((device) => device.serial).join(', ') || 'none';
    throw new InfrastructureError(`adb does not list "${serial}". Found: ${found}. Start it, or use --device host.`);
  }
  throw new InfrastructureError(describeUnusable({ serial, state }));
}

/** Appium splits adb's list of devices at spaces. mDNS adds " (2)" to a name that it has met before. */
export function whyAppiumRefuses(serial: string): string | undefined {
  if (!/\s/.test(serial)) return undefined;
  return (
    `Appium cannot use "${printable(serial)}", as its name has a space. Run "adb connect IP:PORT", with the address ` +
    'that its Wireless debugging screen shows, and give that as --device. Or use a cable.'
  );
}

/** For a command that opens Appium sessions. */
export function requireAppiumCanUse({ serials }: DeviceChoice): void {
  const why = serials.map(whyAppiumRefuses).find(Boolean);
  if (why) throw new InputError(why);
}

export function describeUnusable({ serial, state }: ListedDevice): string {
  if (state === 'unauthorized') {
    return (
      `${serial} is unauthorized. Accept the USB debugging prompt on its screen; ` +
      'for an emulator, cold-boot it so that it takes your adb key.'
    );
  }
  if (state.startsWith('no permissions')) {
    return `${serial} may not be opened by your user. Add a udev rule for it, join the plugdev group, and plug it in again.`;
  }
  const remedy = isStarting(state) ? 'Wait for it to boot, or run: adb reconnect offline' : 'Restart it into Android.';
  return `${serial} is ${isStarting(state) ? state : `in ${state} mode`}. ${remedy}`;
}

export function isStarting(state: string): boolean {
  return ['offline', 'connecting', 'authorizing'].includes(state);
}
