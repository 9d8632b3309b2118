import {
  android,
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

/** Collects garbage until the process holds no more than it did, or 10 s have passed. */
export function heldAfterCollection(name: string, before: Held): Promise<Held> {
  return poll(
    () => probes.Mappings.collectGarbage().then(() => held(name)),
    (now) => now.mappings <= before.mappings && now.descriptors <= before.descriptors,
    10_000,
  );
}

/**
 * Comes before using up the descriptors. Each check ends by redrawing the screen, and a frame opens and closes fences:
 * it would be refused one, or free one for the call that is meant to fail.
 */
export function letDrawingEnd(): Promise<void> {
  return fixture.awaitFrames(10);
}
