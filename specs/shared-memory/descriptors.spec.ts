import { android, device, needs, needsApi, observe, outcomeOf, probes, type SharedMemory } from 'droidproof';
import { reaches } from '../support/members.js';
import { descriptorOf, descriptorRule, region } from '../support/memory.js';

const CLASS = 'android.os.SharedMemory';
const CONTENTS_FILE_DESCRIPTOR = 1;
const PARCELABLE_WRITE_RETURN_VALUE = 1;

describe('SharedMemory parcels and descriptors', () => {
  it('SM-34 describeContents says that it holds a descriptor, even when closed', async () => {
    const memory = await region();
    expect(await memory.describeContents()).toBe(CONTENTS_FILE_DESCRIPTOR);
    await memory.close();
    expect(await memory.describeContents()).toBe(CONTENTS_FILE_DESCRIPTOR);
  });

  it('SM-35 a parcelled copy shares the contents through a descriptor of its own', async () => {
    const original = await region(100);
    await needs('parcelled-descriptors');
    const parcel = await android.Parcel.obtain();
    await original.writeToParcel(parcel, PARCELABLE_WRITE_RETURN_VALUE);
    await parcel.setDataPosition(0);
    const copy = await probes.Parcels.read<SharedMemory>(CLASS, parcel);
    await (await original.mapReadWrite()).put(0, 7);
    await original.close();
    expect([await copy.getSize(), await (await copy.mapReadOnly()).get(0)]).toEqual([100, 7]);
  });

  it('SM-38 an Intent that starts a component may not carry one', async () => {
    const memory = await region();
    await needs('system-server');
    await expect(probes.Parcels.startActivityWith(memory)).toThrowJava('RuntimeException', { message: 'descriptors' });
  });

  it('SM-39 fromFileDescriptor takes the descriptor over, and before API 33 is out of an app’s reach', async () => {
    const original = await region(100);
    expect(await reaches(CLASS, 'create', 'java.lang.String', 'int')).toBe(true);
    expect(await reaches(CLASS, 'fromFileDescriptor', 'android.os.ParcelFileDescriptor')).toBe(device.apiLevel >= 33);
    if (device.apiLevel < 33) return;
    await (await original.mapReadWrite()).put(0, 7);
    const kept = await descriptorOf(original);
    const given = await kept.dup();
    const copy = await android.SharedMemory.fromFileDescriptor(given);
    expect([await copy.getSize(), await (await copy.mapReadOnly()).get(0)]).toEqual([100, 7]);
    await expect(given.getFd()).toThrowJava('IllegalStateException');
    expect(await kept.getFd()).toBeGreaterThanOrEqual(0);
  });

  it('SM-40 fromFileDescriptor refuses a pipe, having detached it, and an ordinary file but on memfd before API 37 (only observed there on 36)', async () => {
    needsApi(33);
    const rule = await descriptorRule();
    const [pipe] = await android.ParcelFileDescriptor.createPipe();
    await expect(android.SharedMemory.fromFileDescriptor(pipe)).toThrowJava('IllegalArgumentException');
    await expect(pipe.getFd()).toThrowJava('IllegalStateException');

    const file = await probes.Descriptors.ofFile(Uint8Array.of(1, 2, 3));
    const outcome = await outcomeOf(android.SharedMemory.fromFileDescriptor(file));
    const expected = rule.takesAnyForRegion ? 'returned' : 'threw IllegalArgumentException';
    if (rule.isSettled) expect(outcome).toBe(expected);
    else observe('an ordinary file', outcome, expected);
  });

  it('SM-41 fromFileDescriptor refuses a closed descriptor and null', async () => {
    needsApi(33);
    const closed = await descriptorOf(await region());
    await closed.close();
    await expect(android.SharedMemory.fromFileDescriptor(closed)).toThrowJava('IllegalStateException');
    await expect(android.SharedMemory.fromFileDescriptor(null)).toThrowJava('NullPointerException');
  });

  it('SM-42 the descriptor can be had by writing the region to a parcel', async () => {
    const memory = await region();
    await (await memory.mapReadWrite()).put(0, 7);
    const buffer = await android.bytes(1);
    await android.Os.pread(await (await descriptorOf(memory)).getFileDescriptor(), buffer, 0, 1, 0);
    expect([...(await android.read(buffer))]).toEqual([7]);
  });

  it('SM-42/hidden of its hidden getters, reflection reaches getFd alone', async () => {
    needsApi(30);
    await needs('hidden-api-policy');
    expect(await reaches(CLASS, 'getFd')).toBe(true);
    expect(await reaches(CLASS, 'getFileDescriptor')).toBe(false);
    expect(await reaches(CLASS, 'getFdDup')).toBe(false);
  });
});
