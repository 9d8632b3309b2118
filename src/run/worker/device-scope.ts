import { randomUUID } from 'node:crypto';
import type { Bridge } from '../../bridge/bridge.js';
import type { DeviceInfo } from '../../devices/device-info.js';
import type { LogLine } from '../../measure/logcat.js';
import type { Picture, Region } from '../../measure/pictures/picture.js';
import { type DeviceAccess, unowned } from '../../spec/check.js';
import { InfrastructureError } from '../../support/errors.js';
import { gaveUp, poll, within } from '../../support/wait.js';
import type { LeasedDevice } from './leased-device.js';

const LOG_LIMIT_MS = 10_000;
const LINES_WITHOUT_MARKER = 200;
/** For a command that a check has left running. */
const COMMAND_LIMIT_MS = 30_000;
/** For a Java call that is still running when its objects have been released. */
const CALL_LIMIT_MS = 3000;

/** The device as one check, or one suite's hooks, has it: its objects, its views and its part of the log. */
export class DeviceScope implements DeviceAccess {
  /** It has called Java or Appium, and so may have made something that inner scopes rely on. */
  isUsed = false;
  private readonly marker: string;
  private readonly commands = new Set<Promise<unknown>>();
  private ready?: Promise<Bridge>;
  /** The connection on which it was last opened. */
  private openOn?: Bridge;
  private hasLostItsProcess = false;

  constructor(
    private readonly device: LeasedDevice,
    private readonly kind: 'check' | 'suite',
    name: string,
    private readonly outer?: DeviceScope,
  ) {
    this.marker = `${kind} ${name.replace(/\s+/g, ' ').slice(0, 100)} ${randomUUID().slice(0, 8)}`;
  }

  get info(): DeviceInfo {
    return this.device.info;
  }

  /** Brings the fixture back if it has gone, and opens this scope and those around it there. */
  enter(): Promise<Bridge> {
    const ready = unowned(async () => {
      const bridge = await this.device.connect();
      for (const scope of this.chain) await scope.open(bridge);
      return bridge;
    });
    for (const scope of this.chain) scope.ready = ready;
    return ready;
  }

  /** Whether all that the hooks of the suites around it made is still there. */
  get isIntact(): boolean {
    return !this.chain.some((scope) => scope.kind === 'suite' && scope.hasLostItsProcess);
  }

  /**
   * Releases its objects, and returns what went wrong with that, which belongs to it. A fixture that cannot tidy up, or is
   * still busy with one of its calls, is stopped, so that the next check gets a fresh one.
   */
  async end(): Promise<Error | undefined> {
    await settled(this.commands, COMMAND_LIMIT_MS);
    const bridge = this.openOn;
    if (!bridge || bridge !== this.device.connection) return undefined;
    const wasAlive = bridge.isOpen;
    let failure: Error | undefined = await bridge.unseenCrash();
    try {
      if (await settled(await bridge.end(), CALL_LIMIT_MS)) return undefined;
    } catch (error) {
      if (wasAlive) failure = error as Error;
    }
    bridge.close();
    await this.device.link.stopFixture().catch(() => undefined);
    return failure;
  }

  bridge(): Promise<Bridge> {
    this.isUsed = true;
    return this.ready ?? this.enter();
  }

  shell(words: string[]): Promise<{ code: number; output: string }> {
    const { link, info } = this.device;
    return this.track(() => link.shell?.(words) ?? Promise.reject(new InfrastructureError(`${info.id} has no shell.`)));
  }

  restartFixture(): Promise<void> {
    return this.track(async () => {
      this.device.connection?.close();
      await this.enter();
      // A suite's hook that asks for this would ask again if it were run again.
      if (this.kind === 'suite') for (const scope of this.chain) scope.hasLostItsProcess = false;
    });
  }

  screen(needed?: Region): Promise<Picture> {
    return this.device.link.screen(needed);
  }

  /** A process's lines reach the log in order, so once a marker has arrived, so has everything before it. */
  async log(): Promise<LogLine[]> {
    const marker = `mark ${randomUUID()}`;
    await (await (this.ready ?? this.enter())).send({ op: 'log', text: marker });
    const hasMarker = (lines: readonly LogLine[]): boolean => since(lines, marker) !== undefined;
    const all = await poll(() => this.device.lines(), hasMarker, LOG_LIMIT_MS, 5);
    const lines = since(all, this.marker);
    if (!lines || !hasMarker(lines)) throw gaveUp(LOG_LIMIT_MS, `the fixture's log on ${this.info.id}`);
    return lines;
  }

  /** As much of its log as there is, even from a device that has gone. */
  async logSoFar(): Promise<LogLine[]> {
    const lines = await this.device.lines().catch(() => this.device.linesSeen);
    return since(lines, this.marker) ?? lines.slice(-LINES_WITHOUT_MARKER);
  }

  /** From the outermost to this one. */
  private get chain(): DeviceScope[] {
    return [...(this.outer?.chain ?? []), this];
  }

  private async open(bridge: Bridge): Promise<void> {
    if (this.openOn === bridge) return;
    if (this.openOn && this.isUsed) this.hasLostItsProcess = true;
    const keepsScreen = this.outer?.chain.some(({ isUsed }) => isUsed) ?? false;
    // The log goes on across a restart.
    await bridge.begin(this.openOn ? `${this.marker} goes on` : this.marker, keepsScreen);
    this.openOn = bridge;
  }

  private track<T>(command: () => Promise<T>): Promise<T> {
    const running = unowned(command);
    this.commands.add(running);
    // This promise is the caller's own, so that dropping it is noticed.
    return running.finally(() => this.commands.delete(running));
  }
}

async function settled(work: Iterable<Promise<unknown>>, limitMs: number): Promise<boolean> {
  return within(limitMs, 'what a check left running', Promise.allSettled(work)).then(
    () => true,
    () => false,
  );
}

/** The lines from the last one with this text onwards; nothing if it has not arrived. */
function since(lines: readonly LogLine[], marker: string): LogLine[] | undefined {
  const start = lines.findLastIndex(({ text }) => text === marker);
  return start < 0 ? undefined : lines.slice(start);
}
