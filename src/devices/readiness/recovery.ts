import { InfrastructureError } from '../../support/errors.js';
import { isListening } from '../../support/ports.js';
import { poll } from '../../support/wait.js';
import { AdbDevice } from '../adb/adb-device.js';
import type { AdbServer } from '../adb/server.js';
import { stopFixture } from '../fixture-app.js';

/** Long enough for adb to find a device again, or for an emulator's framework to restart. */
const RETURN_LIMIT_MS = 30_000;
const NETWORK_SERIAL = /:\d+$/;

/** Gets a device back onto the adb server after a fault, with the fixture stopped. Rejects if the device has gone. */
export async function recoverDevice(server: AdbServer, serial: string, ended: AbortSignal): Promise<void> {
  const attempt = async (): Promise<unknown> => {
    if (ended.aborted) return undefined;
    await server.revive();
    // A new adb server finds USB devices by itself, but has forgotten those that it was told of.
    await server.announceEmulator(serial);
    if (NETWORK_SERIAL.test(serial)) await server.connect(serial);
    return stopFixture(new AdbDevice(server.port, serial));
  };
  const failureOf = (): Promise<Error | undefined> =>
    attempt().then(
      () => undefined,
      (error: Error) => error,
    );
  const cause = await poll(failureOf, (failure) => !failure, RETURN_LIMIT_MS, 500);
  if (!cause) return;
  throw new InfrastructureError(`${serial} went offline, and did not come back within ${RETURN_LIMIT_MS / 1000} s.`, {
    cause,
  });
}

/** Gives a server's port, starting the server at first and whenever it has died. Callers that come together share one. */
export function keptListening(start: () => Promise<number>): () => Promise<number> {
  let latest: Promise<number> | undefined;
  const unlessDead = async (port: number): Promise<number> => ((await isListening(port)) ? port : start());
  return () => (latest = latest?.then(unlessDead, start) ?? start());
}
