import assert from 'node:assert/strict';
import { AdbServer } from '../../src/devices/adb/server.js';
import { parseDeviceChoice } from '../../src/devices/fleet/choice.js';
import { connectDevices } from '../../src/devices/fleet/connect.js';
import { Teardown } from '../../src/support/teardown.js';
import { waitUntil } from '../../src/support/wait.js';
import { provideAdb } from '../../src/toolchain/adb-program.js';
import { standInSdk } from './stand-in-sdk.js';

/** A `SetUp` that keeps what it is told. */
export function recordingSetUp(emulator = {}) {
  const [steps, notes] = [[], []];
  const progress = { step: (title, work) => steps.push(title) && work(), warn: () => undefined };
  return { steps, notes, progress, emulator, teardown: new Teardown(), onNote: (text) => notes.push(text) };
}

/** Points this process at a new stand-in SDK. After the test, everything is stopped and nothing may be left. */
export async function useSdk(test, options) {
  const sdk = await standInSdk(options);
  Object.assign(process.env, sdk.env);
  const cleanUp = new Teardown();
  test.after(async () => {
    await cleanUp.run();
    assert.deepEqual(sdk.processes(), []);
  });
  return {
    ...sdk,
    /** What a run does to get its devices. */
    connect(values, emulator, logFolder) {
      const setUp = recordingSetUp({ bootLimit: 60, waitLimit: 60, ...emulator });
      cleanUp.add(() => setUp.teardown.run());
      const connected = connectDevices({ ...setUp, choice: parseDeviceChoice(values), faults: [] }, logFolder);
      return { ...setUp, devices: connected.then(({ devices }) => devices) };
    },
    /** The user's own adb server, with emulators that no run started, one in each of those states. */
    async runByHand(states, flags = ['-read-only']) {
      const server = await AdbServer.open(await provideAdb(), { discover: false, shared: true });
      cleanUp.add(() => server.close());
      const emulators = [];
      for (const state of states) {
        const emulator = await sdk.startByHand(options.avds[0], ...flags);
        cleanUp.add(emulator.stop);
        const isListed = (listed) => listed.serial === emulator.serial && listed.state === state;
        await waitUntil(20_000, `${emulator.serial} to be ${state}`, async () =>
          (await server.devices()).some(isListed),
        );
        emulators.push(emulator);
      }
      return emulators;
    },
  };
}
