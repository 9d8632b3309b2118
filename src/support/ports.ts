import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type NetConnectOpts, type Server } from 'node:net';
import { InfrastructureError } from './errors.js';
import { type Release, takeLease } from './lease.js';

export const LOOPBACK = '127.0.0.1';
/** Below the ports that Linux, macOS and Windows hand out by themselves, so none is taken before it is used. */
const FIRST_PORT = 20_000;
const PORT_COUNT = 10_000;
const CONNECT_LIMIT_MS = 10_000;

export async function listenOnLoopback(server: Server, port = 0): Promise<number> {
  server.listen(port, LOOPBACK);
  await once(server, 'listening');
  return (server.address() as AddressInfo).port;
}

/** A port for a program that cannot choose its own. No other run is given it while this process lives. */
export async function freePort(firstChoice = FIRST_PORT + randomInt(PORT_COUNT)): Promise<number> {
  for (let tried = 0; tried < PORT_COUNT; tried++) {
    const port = FIRST_PORT + ((firstChoice - FIRST_PORT + tried) % PORT_COUNT);
    if (await reservePorts([port])) return port;
  }
  throw new InfrastructureError(`No port from ${FIRST_PORT} to ${FIRST_PORT + PORT_COUNT - 1} is free on ${LOOPBACK}.`);
}

/** Keeps all of them from other runs. Nothing if a run or any other program has one. */
export async function reservePorts(ports: number[]): Promise<Release | undefined> {
  const held: Release[] = [];
  const releaseAll = (): void => held.forEach((release) => release());
  for (const port of ports) {
    const release = await takeLease(`port ${port}`);
    if (release) held.push(release);
    if (!release || !(await canListenOn(port))) return void releaseAll();
  }
  return releaseAll;
}

async function canListenOn(port: number): Promise<boolean> {
  const server = createServer((socket) => socket.destroy());
  try {
    await listenOnLoopback(server, port);
  } catch {
    return false;
  }
  await new Promise((resolve) => server.close(resolve));
  return true;
}

/** A number is a port on loopback. */
export async function isListening(target: number | NetConnectOpts): Promise<boolean> {
  const socket = connect(typeof target === 'number' ? { port: target, host: LOOPBACK } : target);
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(CONNECT_LIMIT_MS) });
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}
