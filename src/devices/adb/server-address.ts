import { isIP } from 'node:net';
import { InputError } from '../../support/errors.js';
import { LOOPBACK } from '../../support/ports.js';
import { printable } from '../../support/text.js';
import { compareVersions } from '../../toolchain/android-sdk.js';

const DEFAULT_PORT = 5037;
/** What adb takes for `tcp:HOST`, with no port. */
const DEFAULT_PORT_OF_HOST = '5555';
/** Before this, Node pads an abstract socket's name with zeros, which makes it another name. */
const LIBUV_WITH_ABSTRACT_NAMES = '1.48';
const FORMS = 'tcp:PORT, tcp:HOST:PORT or localfilesystem:PATH';

export interface HostAndPort {
  host: string;
  port: number;
}

/** Where an adb server listens. */
export interface ServerAddress {
  /** As adb's `-L` takes it. */
  spec: string;
  socket: HostAndPort | { path: string };
  /** adb starts a server that is missing, unless a host other than `localhost` was named. */
  mayStart: boolean;
  /** If it is on another machine, what Appium needs to reach it. */
  remote?: HostAndPort;
}

interface Machine {
  platform: NodeJS.Platform;
  versions: { uv: string };
}

/** Where the adb program would look, by the same variables in the same order. */
export function usualAddress(env: NodeJS.ProcessEnv = process.env, machine: Machine = process): ServerAddress {
  if (env.ADB_SERVER_SOCKET) return parseSocket('ADB_SERVER_SOCKET', env.ADB_SERVER_SOCKET, machine);
  const [host, port] = [env.ANDROID_ADB_SERVER_ADDRESS, usualPort(env)];
  return host ? parseSocket('ANDROID_ADB_SERVER_ADDRESS', `tcp:${host}:${port}`, machine) : localAddress(port);
}

export function usualPort(env: NodeJS.ProcessEnv = process.env): number {
  const given = env.ANDROID_ADB_SERVER_PORT;
  const port = given ? Number(given) : DEFAULT_PORT;
  if (isPort(port)) return port;
  throw new InputError(`ANDROID_ADB_SERVER_PORT is "${given}". Set it to a port from 1 to 65535, or unset it.`);
}

export function localAddress(port: number): ServerAddress {
  return { spec: `tcp:${port}`, socket: { host: LOOPBACK, port }, mayStart: true };
}

/** Nothing unless the server is on loopback, where every tool can be pointed at it by a port alone. */
export function loopbackPortOf({ socket }: ServerAddress): number | undefined {
  return 'host' in socket && socket.host === LOOPBACK ? socket.port : undefined;
}

export function describeAddress(address: ServerAddress): string {
  const port = loopbackPortOf(address);
  return port === undefined ? `at ${printable(address.spec)}` : `on port ${port}`;
}

/** Points a child, and any adb that it runs, at the server on that port, whatever the user's own variables say. */
export function environmentFor(port: number): NodeJS.ProcessEnv {
  return { ANDROID_ADB_SERVER_PORT: String(port), ANDROID_ADB_SERVER_ADDRESS: undefined, ADB_SERVER_SOCKET: undefined };
}

function parseSocket(variable: string, spec: string, { platform, versions }: Machine): ServerAddress {
  const refuse = (why: string): InputError =>
    new InputError(`${variable} gives "${printable(spec)}", ${why}. Point it at another server, or unset it.`);
  const [, kind, rest = ''] = /^(\w+):(.+)$/s.exec(spec) ?? [];
  if (kind === 'tcp') {
    const address = parseTcp(spec, rest);
    if (address) return address;
    throw refuse('which is not a port from 1 to 65535, alone or after a host');
  }
  if (kind === 'local' || kind === 'localfilesystem') {
    if (platform === 'win32') throw refuse('and adb has no such sockets on Windows, only tcp:HOST:PORT');
    // Node takes a path that looks like a number for a port.
    return { spec, socket: { path: rest.startsWith('/') ? rest : `./${rest}` }, mayStart: true };
  }
  if (kind === 'localabstract') {
    if (platform !== 'linux') throw refuse('and only Linux has abstract sockets');
    if (compareVersions(versions.uv, LIBUV_WITH_ABSTRACT_NAMES) < 0) {
      throw refuse(`which takes Node 22 or newer. This one can reach ${FORMS}`);
    }
    return { spec, socket: { path: `\0${rest}` }, mayStart: true };
  }
  throw refuse(kind === 'vsock' ? `and Node has no vsock, only ${FORMS}` : `which is not ${FORMS}`);
}

function parseTcp(spec: string, rest: string): ServerAddress | undefined {
  if (/^\d+$/.test(rest)) return isPort(Number(rest)) ? localAddress(Number(rest)) : undefined;
  const named = isIP(rest) === 6 ? `[${rest}]` : rest;
  const [, given, digits = DEFAULT_PORT_OF_HOST] = /^(\w[\w.-]*|\[[\w:.%]+\])(?::(\d+))?$/.exec(named) ?? [];
  const port = Number(digits);
  if (given === undefined || !isPort(port)) return undefined;
  if (given === 'localhost') return { ...localAddress(port), spec };
  const host = given.replace(/^\[|\]$/g, '');
  const isHere = host === '::1' || (isIP(host) === 4 && host.startsWith('127.'));
  return { spec, socket: { host, port }, mayStart: false, ...(!isHere && { remote: { host: given, port } }) };
}

function isPort(port: number): boolean {
  return Number.isInteger(port) && port > 0 && port < 65536;
}
