import type { Socket } from 'node:net';
import type { Frame } from '../../support/channel.js';
import { messageOf } from '../../support/errors.js';
import { CLOSE_SYSTEM_DIALOGS } from '../adb/windows.js';
import { AppProcess, type ProcessEnvironment, type ServiceRequest } from './app-process.js';
import type { InstalledPackage } from './package-manager.js';

const SYSTEM_SERVER = { pid: process.pid };

export interface Broadcast {
  action: string;
  /** Without one, it goes to every app. */
  packageName?: string;
  extras: Record<string, string>;
  senderPermissions: string[];
}

export interface BroadcastResult {
  code: number;
  data?: string;
}

/** Starts and stops app processes, and knows which one is on the screen. */
export class ActivityManager {
  readonly processes = new Map<string, AppProcess>();
  foreground?: AppProcess;
  /** The process that the dialog in front is about. As on Android 7 to 10, stopping the app does not close it. */
  crashDialog?: string;

  constructor(private readonly environment: ProcessEnvironment) {}

  /** Resolves once the activity has drawn a frame. */
  async startActivity(app: InstalledPackage, activity: string): Promise<void> {
    const process = this.processFor(app, app.packageName);
    await process.request({ command: 'startActivity', name: activity });
    this.foreground = process;
  }

  async forceStop(packageName: string): Promise<void> {
    const running = [...this.processes.values()].filter(({ app }) => app.packageName === packageName);
    await Promise.all(running.map((process) => process.kill()));
  }

  async stopAll(): Promise<void> {
    await Promise.all([...this.processes.values()].map((process) => process.kill()));
  }

  /** An ordered broadcast to the receivers that running apps have registered. One whose process dies is passed over. */
  async broadcast(broadcast: Broadcast): Promise<BroadcastResult> {
    if (broadcast.action === CLOSE_SYSTEM_DIALOGS) this.crashDialog = undefined;
    let result: BroadcastResult = { code: 0 };
    for (const process of [...this.processes.values()]) {
      if ((broadcast.packageName ?? process.app.packageName) !== process.app.packageName) continue;
      const reply = await process
        .request<{ result: BroadcastResult }>({ command: 'broadcast', ...broadcast, result })
        .catch((error: unknown) =>
          this.environment.log.write(
            SYSTEM_SERVER,
            'W',
            'BroadcastQueue',
            `Failure sending ${broadcast.action}: ${messageOf(error).split('\n')[0]}`,
          ),
        );
      result = reply?.message.result ?? result;
    }
    return result;
  }

  /** A connection to the abstract socket of that name, if the app on the screen is listening on it. */
  async connect(name: string): Promise<Socket | undefined> {
    if (!this.foreground) return undefined;
    const { ticket, socket, cancel } = this.environment.switchboard.expect();
    try {
      const { message } = await this.foreground.request<{ accepted: boolean }>({ command: 'connect', name, ticket });
      return message.accepted ? await socket : undefined;
    } finally {
      cancel();
    }
  }

  private processFor(app: InstalledPackage, name: string): AppProcess {
    const running = this.processes.get(name);
    if (running) return running;
    if (!app.classes) {
      throw new Error(
        `The host device cannot run ${app.packageName}: it runs only the fixture, as this version of droidproof built it on this machine.`,
      );
    }
    const { log } = this.environment;
    const process = new AppProcess(name, app, this.environment, (request) => this.relay(app, request));
    this.processes.set(name, process);
    log.write(SYSTEM_SERVER, 'I', 'ActivityManager', `Start proc ${process.pid}:${name}`);
    void process.ended.then((killed) => {
      this.processes.delete(name);
      if (this.foreground === process && process.hasCrashedNatively) this.crashDialog = name;
      if (this.foreground === process) this.foreground = undefined;
      const text = killed ? `Killing ${process.pid}:${name}: stop` : `Process ${name} (pid ${process.pid}) has died`;
      log.write(SYSTEM_SERVER, 'I', 'ActivityManager', text);
    });
    return process;
  }

  private async relay(app: InstalledPackage, { message, bytes }: Frame<ServiceRequest>): Promise<Frame<object>> {
    const target =
      message.command === 'bind' ? this.processFor(app, message.process) : this.processes.get(message.process);
    if (!target) throw new Error(`The process ${message.process} has died.`);
    return target.request(message, bytes);
  }
}
