import { type Duplex, PassThrough, pipeline } from 'node:stream';
import { ByteReader } from '../../../support/byte-reader.js';
import { encodeShellPacket, readShellPacket, ShellPacket } from '../../adb/shell-protocol.js';
import { runShell } from '../shell/shell.js';
import type { System } from '../system.js';
import { UIAUTOMATOR_PORT } from '../uiautomator/server.js';
import type { Service } from './connection.js';
import { serveSync } from './sync.js';

/** The services of adbd that the host device has. Its ports and sockets are its own, never the machine's. */
export async function findService(system: System, name: string): Promise<Service | undefined> {
  const [, kind = '', rest = ''] = /^([^:]*):(.*)$/s.exec(name) ?? [];
  const [type, ...options] = kind.split(',');
  if (type === 'shell' && options.includes('v2')) return (stream) => serveFramedShell(system, rest, stream);
  if (type === 'shell' || type === 'exec') return (stream) => serveRawShell(system, rest, stream);
  if (type === 'sync') return (stream) => serveSync(system.files, stream);
  if (type === 'tcp' && Number(rest) === UIAUTOMATOR_PORT && system.uiautomator.isRunning) {
    return (stream) => system.uiautomator.accept(stream);
  }
  const socket = type === 'localabstract' ? await system.apps.connect(rest) : undefined;
  return socket && ((stream) => pipeline(stream, socket, stream, () => undefined));
}

async function serveRawShell(system: System, line: string, stream: Duplex): Promise<void> {
  const write = (data: string | Buffer): void => void stream.write(data);
  await runShell(line, { system, input: new ByteReader(stream), out: write, err: write, hungUp: closing(stream) });
  stream.end();
}

async function serveFramedShell(system: System, line: string, stream: Duplex): Promise<void> {
  const writer = (kind: ShellPacket) => (data: string | Buffer) => {
    // Corked, the stream joins a header with data that is small.
    stream.cork();
    for (const piece of encodeShellPacket(kind, typeof data === 'string' ? Buffer.from(data) : data))
      stream.write(piece);
    stream.uncork();
  };
  const input = new PassThrough();
  void forwardInput(stream, input);
  const [out, err] = [writer(ShellPacket.stdout), writer(ShellPacket.stderr)];
  const code = await runShell(line, { system, input: new ByteReader(input), out, err, hungUp: closing(stream) });
  writer(ShellPacket.exit)(Buffer.of(code));
  stream.end();
}

async function forwardInput(stream: Duplex, input: PassThrough): Promise<void> {
  const reader = new ByteReader(stream);
  try {
    for (;;) {
      const { kind, parts } = await readShellPacket(reader);
      if (kind === ShellPacket.closeStdin) break;
      if (kind === ShellPacket.stdin) input.write(Buffer.concat(parts));
    }
  } catch {
    // The stream has closed, which also ends the input.
  }
  input.end();
}

function closing(stream: Duplex): Promise<void> {
  return new Promise((resolve) => stream.once('close', resolve));
}
