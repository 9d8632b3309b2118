import { CAPABILITIES, type Capability } from '../devices/capabilities.js';
import { android, probes } from './android.js';
import { currentCheck } from './check.js';
import { inWords } from './recording.js';

export type MemoryBackend = 'ashmem' | 'memfd';

/** Begins the reason of a check that runs on no device. */
export const UNOBSERVABLE = 'No app can observe it';

/** Skips the check, with the reason, unless the device has all of these. They also decide the check's evidence. */
export async function needs(...capabilities: Capability[]): Promise<void> {
  const check = currentCheck();
  for (const capability of capabilities) {
    const reason = await reasonForLacking(capability);
    if (reason) skip(`Needs ${CAPABILITIES[capability]}: ${reason}.`);
    check.needs.add(capability);
  }
}

/** Whether `needs` would let the check go on, for one that judges with the capability and records without it. */
export async function has(capability: Capability): Promise<boolean> {
  if (await reasonForLacking(capability)) return false;
  currentCheck().needs.add(capability);
  return true;
}

/** Skips the check unless the device's API level is in the range, both ends included. */
export function needsApi(from: number, to = Infinity): void {
  const { apiLevel } = currentCheck().device.info;
  const range = to === Infinity ? `${from} or newer` : from === to ? from : `${from} to ${to}`;
  currentCheck().apiLevels = String(range);
  if (apiLevel < from || apiLevel > to) skip(`Needs API ${range}; the device has ${apiLevel}.`);
}

export function skip(reason: string): never {
  return currentCheck().stop('skipped', reason);
}

/** For a behaviour that is listed for completeness, and that no app can see on any device. */
export function unobservable(why: string): never {
  return skip(`${UNOBSERVABLE}: ${why}.`);
}

/** Ends a check that ran, but could not tell right from wrong. */
export function inconclusive(reason: string): never {
  return currentCheck().stop('inconclusive', reason);
}

/** The value for this device. Each key is the first API level that its value holds for. */
export function byApi<T>(values: Record<number, T>): T {
  const { apiLevel } = currentCheck().device.info;
  const level = Object.keys(values)
    .map(Number)
    .findLast((first) => first <= apiLevel);
  if (level === undefined) throw new Error(`byApi has no value for API ${apiLevel}.`);
  currentCheck().expectedByLevel?.add(inWords(values[level]));
  return values[level] as T;
}

/** Which kind of shared memory the fixture's process gets, by what the kernel calls a new region. */
export async function memoryBackend(): Promise<MemoryBackend> {
  await needs('proc-files');
  const name = 'droidproof-backend';
  const file = await android.MemoryFile.new(name, 1);
  const [mapping = ''] = await probes.Mappings.containing(name);
  await file.close();
  if (mapping.includes('/memfd:')) {
    currentCheck().needs.add('memfd');
    return 'memfd';
  }
  if (mapping.includes('/dev/ashmem')) return 'ashmem';
  throw new Error(`A new MemoryFile is neither ashmem nor memfd in /proc/self/maps: "${mapping}"`);
}

async function reasonForLacking(capability: Capability): Promise<string | undefined> {
  if (!Object.hasOwn(CAPABILITIES, capability)) {
    throw new Error(`There is no capability "${capability}". There are: ${Object.keys(CAPABILITIES).join(', ')}.`);
  }
  return currentCheck().device.info.limits.lacks[capability] ?? otherBackend(capability);
}

async function otherBackend(capability: Capability): Promise<string | undefined> {
  if (capability !== 'ashmem' && capability !== 'memfd') return undefined;
  const backend = await memoryBackend();
  return backend === capability ? undefined : `this device uses ${backend}`;
}
