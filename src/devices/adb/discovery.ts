import { isListening } from '../../support/ports.js';
import { poll } from '../../support/wait.js';

const FIRST_CONSOLE_PORT = 5554;
const SCANNED_PAIRS = 16;
const DISCOVERY_MS = 5000;

interface Server {
  devices(): Promise<{ serial: string; state: string }[]>;
  announceEmulator(serial: string): Promise<void>;
}

/** The emulators that a new adb server looks for, unless its variables say otherwise. */
export function scannedEmulators(env: NodeJS.ProcessEnv = process.env): string[] {
  if (env.ADB_EMU === '0') return [];
  const lastPort = Number(env.ADB_LOCAL_TRANSPORT_MAX_PORT || Infinity);
  return Array.from({ length: SCANNED_PAIRS }, (_, pair) => FIRST_CONSOLE_PORT + 2 * pair)
    .filter((consolePort) => consolePort < lastPort)
    .map((consolePort) => `emulator-${consolePort}`);
}

export function consolePortOf(serial: string): number | undefined {
  const port = Number(/^emulator-(\d+)$/.exec(serial)?.[1]);
  return port < 65535 ? port : undefined;
}

/** Those whose console is open. adb takes any program on a port that it scans for an emulator, which stays offline. */
export async function runningAmong(serials: string[]): Promise<string[]> {
  const ports = serials.map(consolePortOf);
  const areRunning = await Promise.all(ports.map(async (port) => port !== undefined && isListening(port)));
  return serials.filter((_, index) => areRunning[index]);
}

/** A new server holds its first answer back for USB devices, but finds emulators and greets them in the background. */
export async function awaitDiscovery(server: Server, serials = scannedEmulators()): Promise<void> {
  const running = await runningAmong(serials);
  await poll(
    () => notOnline(running, server),
    (late) => late.length === 0,
    DISCOVERY_MS,
  );
}

/** Returns their states, and tells the server of any that it does not list. */
export async function notOnline(serials: string[], server: Server): Promise<(string | undefined)[]> {
  const listed = await server.devices();
  const states = serials.map((serial) => listed.find((device) => device.serial === serial)?.state);
  for (const [index, serial] of serials.entries()) if (!states[index]) await server.announceEmulator(serial);
  return states.filter((state) => state !== 'device');
}
