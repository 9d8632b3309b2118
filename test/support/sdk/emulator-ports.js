import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream';
import { parse } from 'shell-quote';
import { encodeShellPacket, ShellPacket } from '../../../dist/devices/adb/shell-protocol.js';
import { AdbConnection } from '../../../dist/devices/host/adbd/connection.js';
import { ownerKeyFiles } from '../../../dist/devices/adb/owner-key.js';
import { listenOnLoopback, LOOPBACK } from '../../../dist/support/ports.js';
import { poll } from '../../../dist/support/wait.js';
import { Machine } from './machine.js';
import { fail, write } from './packages.js';

const listen = (port, serve) =>
  listenOnLoopback(
    createServer((socket) => serve(socket.on('error', () => undefined))),
    port,
  ).catch(() => fail(`ERROR   | It seems too many emulator instances are running: port ${port} is taken`));

export function serveConsole(port, avdName, shutDown) {
  const tokenFile = join(homedir(), '.emulator_console_auth_token');
  if (!existsSync(tokenFile)) write(tokenFile, randomUUID(), 0o600);
  return listen(port, (socket) => {
    let isTrusted = false;
    socket.write('Android Console: Authentication required\r\nOK\r\n');
    const commands = createInterface({ input: socket }).on('error', () => undefined);
    commands.on('line', (line) => {
      if (line === `auth ${readFileSync(tokenFile, 'utf8')}`) {
        isTrusted = true;
        socket.write("Android Console: type 'help' for a list of commands\r\nOK\r\n");
      } else if (line === 'quit') socket.end();
      else if (isTrusted && line === 'avd name') socket.write(`${avdName}\r\nOK\r\n`);
      else if (isTrusted && line === 'kill') socket.write('OK: killing emulator, bye bye\r\nOK\r\n', shutDown);
      else socket.write("KO: unknown command, try 'help'\r\n");
    });
  });
}

/** The guest is a host device, or a `Machine`, which needs no JVM. The server hears of it as it does of a real one. */
export async function serveAdb(port, guest) {
  await listen(port, guest.isHost ? await hostDevice() : machine(guest));
  if (guest.fate === 'silent') return;
  const request = `host:emulator:${port}`;
  connect(Number(process.env.ANDROID_ADB_SERVER_PORT), LOOPBACK)
    .on('error', () => undefined)
    .resume()
    .write(request.length.toString(16).padStart(4, '0') + request);
}

async function hostDevice() {
  const { gatherHostParts, startHostDevice } = await import('../../../dist/devices/host/host-device.js');
  const { plainProgress } = await import('../../../dist/support/progress.js');
  const { serial } = await startHostDevice(await gatherHostParts([], plainProgress));
  return (socket) => {
    const device = connect(Number(serial.split(':')[1]), LOOPBACK).setNoDelay();
    pipeline(socket.setNoDelay(), device, socket, () => undefined);
  };
}

function machine({ fate, gpu, apiLevel, setProperties, hasBooted }) {
  if (fate === 'offline') return (socket) => socket.resume();
  const guest = new Machine({
    apiLevel,
    gpu,
    setProperties,
    hasBooted: fate !== 'hangs',
    hasServices: fate !== 'no-services',
  });
  const adbd = {
    banner: 'device::features=shell_v2,cmd',
    keyFiles: fate === 'unauthorized' ? [] : ownerKeyFiles(),
    findService: async (name) => async (stream) => {
      const { code, stdout } = await guest.run(parse(name.slice(name.indexOf(':') + 1)));
      const packets = [
        ...encodeShellPacket(ShellPacket.stdout, stdout),
        ...encodeShellPacket(ShellPacket.exit, Buffer.of(code)),
      ];
      stream.end(Buffer.concat(packets));
    },
  };
  return async (socket) => {
    // The emulator listens for adb long before adbd is up.
    await poll(() => fate !== 'late' || hasBooted(), Boolean, Infinity);
    await new AdbConnection(socket, adbd).serve();
  };
}
