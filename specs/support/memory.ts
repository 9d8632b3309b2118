import { randomUUID } from 'node:crypto';
import {
  android,
  byApi,
  device,
  fixture,
  memoryBackend,
  type MemoryFile,
  needs,
  needsApi,
  type ParcelFileDescriptor,
  poll,
  probes,
  type SharedMemory,
} from 'droidproof';

export async function fileHolding(bytes: number[]): Promise<MemoryFile> {
  const file = await android.MemoryFile.new('n', bytes.length);
  await file.writeBytes(Uint8Array.from(bytes), 0, 0, bytes.length);
  return file;
}

export async function contentsOf(file: MemoryFile): Promise<number[]> {
  const length = await file.length();
  const buffer = await android.bytes(length);
  await file.readBytes(buffer, 0, 0, length);
  return [...(await android.read(buffer))];
}

/** A new region. Below API 27, where there is no SharedMemory, the check is skipped. */
export function region(size = 16, name: string | null = 'n'): Promise<SharedMemory> {
  needsApi(27);
  return android.SharedMemory.create(name, size);
}

export async function pageSize(): Promise<number> {
  return Number(await android.Os.sysconf(await android.OsConstants.field<number>('_SC_PAGESIZE')));
}

/** The one public way to a region's descriptor. */
export async function descriptorOf(memory: SharedMemory): Promise<ParcelFileDescriptor> {
  await needs('parcelled-descriptors');
  const parcel = await android.Parcel.obtain();
  await memory.writeToParcel(parcel, 0);
  await parcel.setDataPosition(0);
  return parcel.readFileDescriptor();
}

/**
 * How libcutils treats a descriptor that is not a region's. From API 29 a device that uses memfd takes any for one.
 * Android 16 came out that way, and a later release, which may still be API 36, looks at each.
 */
export async function descriptorRule(): Promise<{ takesAnyForRegion: boolean; isSettled: boolean }> {
  const isMemfd = (await memoryBackend()) === 'memfd';
  return {
    takesAnyForRegion: isMemfd && byApi({ 24: false, 29: true, 37: false }),
    isSettled: !isMemfd || device.apiLevel !== 36,
  };
}

/** What tells one region from the rest of the process's shared memory, such as an emulator's graphics buffers. */
export interface Label {
  name: string;
  /** To be written at the region's start, as a descriptor of ashmem does not show the name. */
  bytes: Uint8Array;
}

export function newLabel(): Label {
  const name = randomUUID();
  return { name, bytes: new TextEncoder().encode(name) };
}

export interface Held {
  mappings: number;
  descriptors: number;
}

/** The process's mappings and descriptors of one region. */
export async function held({ name, bytes }: Label): Promise<Held> {
  const mappings = (await probes.Mappings.containing(name)).length;
  return { mappings, descriptors: await probes.Mappings.descriptorsStartingWith(bytes) };
}

/**
 * Collects garbage, and expects a region that was dropped to be released. On API 27 to 31 its descriptor never is:
 * SharedMemory's cleaner holds the very object whose collection it waits for.
 */
export async function expectCollected(label: Label): Promise<void> {
  const leaked = byApi({ 24: 0, 27: 1, 32: 0 });
  const after = await poll(
    () => probes.Mappings.collectGarbage().then(() => held(label)),
    ({ mappings, descriptors }) => mappings === 0 && descriptors <= leaked,
    10_000,
  );
  expect(after).toEqual({ mappings: 0, descriptors: leaked });
}

/**
 * Comes before using up the descriptors. Each check ends by redrawing the screen, and a frame opens and closes fences:
 * it would be refused one, or free one for the call that is meant to fail.
 */
export function letDrawingEnd(): Promise<void> {
  return fixture.awaitFrames(10);
}
