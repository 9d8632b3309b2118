import {
  android,
  byApi,
  fixture,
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

export interface Held {
  mappings: number;
  descriptors: number;
}

/** The process's mappings of the named region, and its descriptors of any shared memory. */
export async function held(name: string): Promise<Held> {
  const mappings = (await probes.Mappings.containing(name)).length;
  return { mappings, descriptors: await probes.Mappings.sharedMemoryDescriptors() };
}

/** A baseline that the garbage of earlier checks cannot lower. */
export async function heldAfterCollection(name: string): Promise<Held> {
  await probes.Mappings.collectGarbage();
  return held(name);
}

/**
 * Collects garbage, and expects the one region that was dropped to be released. On API 27 to 31 its descriptor never
 * is: SharedMemory's cleaner holds the very object whose collection it waits for.
 */
export async function expectCollected(name: string, before: Held): Promise<void> {
  const leaked = byApi({ 24: 0, 27: 1, 32: 0 });
  const after = await poll(
    () => heldAfterCollection(name),
    (now) => now.mappings <= before.mappings && now.descriptors <= before.descriptors + leaked,
    10_000,
  );
  expect(after.mappings).toBe(0);
  expect(Math.max(after.descriptors - before.descriptors, 0)).toBe(leaked);
}

/**
 * Comes before using up the descriptors. Each check ends by redrawing the screen, and a frame opens and closes fences:
 * it would be refused one, or free one for the call that is meant to fail.
 */
export function letDrawingEnd(): Promise<void> {
  return fixture.awaitFrames(10);
}
