import { once } from 'node:events';
import { connect } from 'node:net';
import { homedir } from 'node:os';
import { Child, runProgram } from '../../support/child.js';
import { InfrastructureError, InputError } from '../../support/errors.js';
import { takeLease } from '../../support/lease.js';
import { freePort, isListening, LOOPBACK } from '../../support/ports.js';
import { poll, waitUntil, within } from '../../support/wait.js';
import type { AdbProgram } from '../../toolchain/adb-program.js';
import { adbClient } from './client.js';
import { awaitDiscovery, consolePortOf } from './discovery.js';
import { portTo, type ServerPort } from './relay.js';
import { describeAddress, localAddress, type ServerAddress, usualAddress } from './server-address.js';

/** The protocol of the adb that is fetched when none is installed. */
const FETCHED_VERSION = 41;
const LIMIT_MS = 20_000;
const RESTART_LIMIT_MS = 5000;

export interface ListedDevice {
  serial: string;
  /** `device` when it can be used; else `offline`, `unauthorized` and so on. */
  state: string;
}

export interface ServerOptions {
  /** Whether a server that we start should look for emulators and USB devices. */
  discover: boolean;
  /** Start at the usual address, for other programs to use. Otherwise on a private port, so no other run comes to rely on it. */
  shared?: boolean;
  usual?: ServerAddress;
}

/** The adb server that is already running, which is never stopped, or else one of our own. */
export class AdbServer {
  private own?: Child;
  private reviving: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly address: ServerAddress,
    private readonly way: ServerPort,
    private readonly adb: AdbProgram,
    /** Absent if the server is someone else's. */
    private readonly ownEnvironment?: NodeJS.ProcessEnv,
  ) {}

  /** On loopback, wherever the server is. */
  get port(): number {
    return this.way.port;
  }

  static async open(adb: AdbProgram, options: ServerOptions): Promise<AdbServer> {
    const { discover, shared = false, usual = usualAddress() } = options;
    if (shared) requireLocal(usual);
    // A run that starts all of its devices has no use for a server on another machine, which could not reach them.
    if ((discover || !usual.remote) && (await isListening(usual.socket))) {
      await requireSameVersion(adb.path, usual);
      return new AdbServer(usual, await portTo(usual), adb);
    }
    if (discover || shared) requireStartable(usual);
    const blind = { ADB_USB: '0', ADB_EMU: '0', ADB_LOCAL_TRANSPORT_MAX_PORT: '1' };
    const address = shared ? usual : localAddress(await freePort());
    const server = new AdbServer(address, await portTo(address), adb, { ADB_MDNS: '0', ...(discover ? {} : blind) });
    // A server makes the user's key if there is none. Of two that did so together, one would hold a key that is lost.
    const release = await poll(() => takeLease(`the adb key of ${homedir()}`), Boolean, LIMIT_MS);
    try {
      await server.start();
      // It has the key by the time that it first answers.
      await server.devices();
    } finally {
      release?.();
    }
    if (discover) await awaitDiscovery(server);
    return server;
  }

  /** Starts a server in place of one that has died. Someone else's is first given a moment to come back. */
  async revive(): Promise<void> {
    const startUnlessUp = async (): Promise<void> => {
      const isUp = await poll(
        () => isListening(this.address.socket),
        Boolean,
        this.ownEnvironment ? 0 : RESTART_LIMIT_MS,
      );
      if (isUp) return;
      requireStartable(this.address);
      await this.start();
    };
    await (this.reviving = this.reviving.then(startUnlessUp, startUnlessUp));
  }

  async devices(): Promise<ListedDevice[]> {
    const listed = await within(LIMIT_MS, 'the list of devices', adbClient(this.port).listDevices());
    return listed.map(({ id, type }) => ({ serial: id, state: type }));
  }

  async connect(serial: string): Promise<void> {
    // adbkit takes "failed to authenticate" for an error, but adb also says so while it is still authenticating.
    await within(
      LIMIT_MS,
      `adb to connect to ${serial}`,
      adbClient(this.port)
        .connect(serial)
        .catch(() => undefined),
    );
    await waitUntil(
      LIMIT_MS,
      `${serial} to accept the adb server's key (the server must be your own user's)`,
      async () => (await this.devices()).some((device) => device.serial === serial && device.state === 'device'),
    );
  }

  /**
   * Tells the server of an emulator, as the emulator itself does when it starts. A server looks for them only as it
   * starts, and only on the first 16 pairs of ports. There is no answer, and no harm in saying it twice.
   */
  async announceEmulator(serial: string): Promise<void> {
    const consolePort = consolePortOf(serial);
    if (consolePort === undefined) return;
    const request = `host:emulator:${consolePort + 1}`;
    const socket = connect(this.port, LOOPBACK).resume();
    socket.write(request.length.toString(16).padStart(4, '0') + request);
    await within(LIMIT_MS, `adb to look for ${serial}`, once(socket, 'close')).finally(() => socket.destroy());
  }

  async disconnect(serial: string): Promise<void> {
    // adbkit reports adb's "disconnected ..." as a failure.
    await within(
      LIMIT_MS,
      'adb to disconnect',
      adbClient(this.port)
        .disconnect(serial)
        .catch(() => undefined),
    );
  }

  async close(): Promise<void> {
    this.way.close();
    await this.own?.stop();
  }

  private async start(): Promise<void> {
    const args = ['-L', this.address.spec, 'server', 'nodaemon'];
    const child = (this.own = new Child(this.adb.path, args, { env: this.ownEnvironment }));
    await waitUntil(LIMIT_MS, 'the adb server to start', () => {
      if (!child.isRunning) throw child.failure('The adb server could not start');
      return isListening(this.address.socket);
    });
  }
}

/** Rejects if a run could not use the server that is there. With no adb, a run would fetch one. */
export async function describeUsualServer(adb: string | undefined, usual = usualAddress()): Promise<string> {
  if (await isListening(usual.socket)) {
    await requireSameVersion(adb, usual);
    return `running ${describeAddress(usual)}`;
  }
  requireStartable(usual);
  return `none ${describeAddress(usual)}, so each run starts its own`;
}

/** For a run that starts a device, which listens on this machine's loopback. */
export function requireLocal(address: ServerAddress): void {
  if (!address.remote) return;
  throw new InputError(
    `The adb server ${describeAddress(address)} is on another machine, so it cannot reach a device that is started here. ` +
      'Name only its own devices (see: droidproof devices), or unset ADB_SERVER_SOCKET and ANDROID_ADB_SERVER_ADDRESS.',
  );
}

/** A server of our own would not have the devices of one that is behind a tunnel, or on another machine. */
function requireStartable(address: ServerAddress): void {
  if (address.mayStart) return;
  throw new InfrastructureError(
    `No adb server answers ${describeAddress(address)}.\n` +
      'Start it or its tunnel, or unset ADB_SERVER_SOCKET and ANDROID_ADB_SERVER_ADDRESS.',
  );
}

/** An adb program kills a server of another protocol version, and Appium runs the program. */
async function requireSameVersion(adb: string | undefined, address: ServerAddress): Promise<void> {
  const ours = adb ? Number(/version 1\.0\.(\d+)/.exec(await runProgram(adb, ['version']))?.[1]) : FETCHED_VERSION;
  const [server, way] = [`adb server ${describeAddress(address)}`, await portTo(address)];
  const theirs = await within(LIMIT_MS, `the ${server}`, adbClient(way.port).version()).finally(() => way.close());
  if (ours === theirs) return;
  throw new InfrastructureError(
    `The ${server} is version ${theirs}, and ${adb ?? 'the adb that a run fetches'} is version ${ours}, which would kill it. ` +
      "Set ANDROID_HOME to that server's SDK, or stop it yourself with: adb kill-server",
  );
}
