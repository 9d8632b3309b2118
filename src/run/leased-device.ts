import { randomUUID } from 'node:crypto';
import { Bridge } from '../bridge/bridge.js';
import { FixtureCrash } from '../bridge/java-exception.js';
import { AdbDevice } from '../devices/adb/adb-device.js';
import { LogStream } from '../devices/adb/log-stream.js';
import { captureScreen } from '../devices/adb/screencap.js';
import type { DeviceInfo } from '../devices/device-info.js';
import { launchFixture, openBridgeSocket, stopFixture } from '../devices/fixture-app.js';
import type { FixtureDevice } from '../devices/fleet.js';
import { crashOf, type LogLine } from '../measure/logcat.js';
import type { Picture } from '../measure/picture.js';
import type { DeviceAccess } from '../spec/check.js';
import { InfrastructureError } from '../support/errors.js';
import { gaveUp, poll } from '../support/wait.js';

const LOG_LIMIT_MS = 10_000;
const CRASH_LIMIT_MS = 5000;

/** A worker's hold on its device: the bridge, the log and the shell. */
export class LeasedDevice implements DeviceAccess {
  readonly info: DeviceInfo;
  private readonly adb: AdbDevice;
  private connection?: Bridge;
  private logStream?: LogStream;
  private ready?: Promise<Bridge>;
  private checkMarker = '';

  constructor(private readonly device: FixtureDevice) {
    this.info = device.info;
    this.adb = new AdbDevice(device.adbPort, device.info.id);
  }

  /** Brings the fixture back if the last check killed it. */
  async beginCheck(id: string): Promise<void> {
    this.checkMarker = `check ${id.replace(/\s+/g, ' ').slice(0, 100)} ${randomUUID().slice(0, 8)}`;
    this.ready = this.connect().then(async (bridge) => {
      await bridge.send({ op: 'log', text: this.checkMarker });
      return bridge;
    });
    await this.ready;
  }

  /** A fixture that cannot tidy up is stopped, so that the next check gets a fresh one. */
  async endCheck(): Promise<void> {
    try {
      await this.connection?.endCheck();
    } catch (error) {
      this.connection?.close();
      await stopFixture(this.adb).catch(() => undefined);
      throw error;
    }
  }

  bridge(): Promise<Bridge> {
    return this.ready ?? Promise.reject(new Error('No check has begun.'));
  }

  async shell(words: string[]): Promise<{ code: number; output: string }> {
    const { code, stdout, stderr } = await this.adb.run(words);
    return { code, output: stdout.toString() + stderr };
  }

  async restartFixture(): Promise<void> {
    this.connection?.close();
    this.ready = this.connect();
    await this.ready;
  }

  screen(): Promise<Picture> {
    return captureScreen(this.adb);
  }

  /** A process's lines reach the log in order, so once a marker has arrived, so has everything before it. */
  async log(): Promise<LogLine[]> {
    const marker = `mark ${randomUUID()}`;
    await (await this.bridge()).send({ op: 'log', text: marker });
    const arrived = await poll(() => this.logStream?.since(marker), Boolean, LOG_LIMIT_MS, 5);
    const lines = this.logSoFar();
    if (!arrived || lines.length === 0) throw gaveUp(LOG_LIMIT_MS, `the fixture's log on ${this.info.id}`);
    return lines;
  }

  logSoFar(): LogLine[] {
    return this.logStream?.since(this.checkMarker) ?? [];
  }

  close(): void {
    this.connection?.close();
    this.logStream?.close();
  }

  private async connect(): Promise<Bridge> {
    this.logStream ??= await LogStream.follow(this.adb);
    if (this.connection?.isOpen) return this.connection;
    // A process that has just crashed can hold its socket open for a while.
    let socket = this.connection ? undefined : await openBridgeSocket(this.adb);
    if (!socket) {
      await launchFixture(this.adb);
      socket = await openBridgeSocket(this.adb);
    }
    if (!socket) throw new InfrastructureError(`The fixture on ${this.info.id} started, and then went away.`);
    this.connection = await Bridge.connect(socket, this.device.bridgeToken, (pid) => this.explainLoss(pid));
    return this.connection;
  }

  private async explainLoss(pid: number): Promise<Error> {
    const how = await poll(() => crashOf(this.logStream?.all() ?? [], pid), Boolean, CRASH_LIMIT_MS);
    if (how) return new FixtureCrash(how);
    return new InfrastructureError(
      `The connection to the fixture on ${this.info.id} was lost, and its log shows no crash.`,
    );
  }
}
