import { createServer, type Socket } from 'node:net';
import type { ReadyDevice } from '../devices/fleet.js';
import { Pool } from '../devices/pool.js';
import { Channel } from '../support/channel.js';
import { listenOnLoopback } from '../support/ports.js';
import { isSameSecret, newSecret } from '../support/secret.js';
import type { RunDisplay } from './display.js';
import type { PlannedCheck } from './plan.js';
import type { Lease, RunRequest, Workload } from './protocol.js';
import type { Recorder } from './recorder.js';

const WORKER_GONE = 'Its worker ended before it could run. See logs/wdio.log.';

interface Worker {
  closed: Promise<void>;
  lease?: Lease;
  trouble?: string;
  /** Its files whose results have not been shown yet. */
  unshown?: Set<string>;
}

/** Lends devices to WebdriverIO's workers, and takes their results. */
export class Coordinator {
  private readonly secret = newSecret();
  private readonly server = createServer({ noDelay: true }, (socket) => this.serve(socket));
  private readonly sockets = new Set<Socket>();
  private readonly pool: Pool;
  private stopped = false;

  constructor(
    private readonly devices: ReadyDevice[],
    private readonly checks: PlannedCheck[],
    private readonly run: { recorder: Recorder; display: RunDisplay; iterations: number },
  ) {
    this.pool = new Pool(devices);
  }

  /** Returns the value for RUN_VARIABLE. */
  async start(): Promise<string> {
    return `${await listenOnLoopback(this.server)}:${this.secret}`;
  }

  /** A worker ends when its connection does. */
  stop(): void {
    this.stopped = true;
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private serve(socket: Socket): void {
    this.sockets.add(socket);
    const channel = new Channel<RunRequest & { id: number; secret?: string }>(socket, ({ message }) => {
      if (!isSameSecret(message.secret, this.secret)) return channel.close();
      void this.answer(worker, message).then((value) => channel.send({ replyTo: message.id, value }));
    });
    const worker: Worker = { closed: channel.closed };
    void channel.closed.then(() => this.sockets.delete(socket));
  }

  private async answer(worker: Worker, request: RunRequest): Promise<unknown> {
    const { recorder, display } = this.run;
    if (request.type === 'workload') return this.workload();
    if (request.type === 'lease') return this.lend(worker, request.profile, request.files);
    if (request.type === 'trouble') worker.trouble = request.reason;
    const info = worker.lease?.info;
    if (info && request.type === 'begin') display.checkBegan(info.id, request.check);
    if (info && request.type === 'result') {
      recorder.record(info, request.check, request.outcome, request.samples);
      this.showEndedFiles(worker, (checks) => checks.at(-1)?.id === request.check);
      display.checkEnded(recorder.run.checks.length - recorder.remaining, recorder.run.checks.length);
    }
    return null;
  }

  private showEndedFiles({ lease, unshown }: Worker, hasEnded: (checks: PlannedCheck[]) => boolean): void {
    if (!lease || !unshown) return;
    for (const file of unshown) {
      const checks = lease.checks.filter((check) => check.file === file);
      if (!hasEnded(checks)) continue;
      unshown.delete(file);
      this.run.display.fileEnded(
        lease.info.id,
        checks.flatMap(({ id }) => this.run.recorder.find(lease.info.profile, id) ?? []),
      );
    }
  }

  private workload(): Workload {
    const profiles = this.devices.map(({ info }) => info.profile);
    return {
      profiles: [...new Set(profiles)].map((profile) => ({
        profile,
        devices: profiles.filter((other) => other === profile).length,
      })),
      files: [...new Set(this.checks.filter(({ pending }) => !pending).map(({ file }) => file))],
    };
  }

  private async lend(worker: Worker, profile: string, files: string[]): Promise<Lease> {
    const { recorder, iterations } = this.run;
    const device = await this.pool.lease(profile);
    const checks = this.checks.filter(({ file }) => files.includes(file));
    void worker.closed.then(() => {
      if (this.stopped) return;
      for (const { id } of checks) recorder.explain(device.info, id, worker.trouble ?? WORKER_GONE);
      this.showEndedFiles(worker, () => true);
      this.pool.release(device);
    });
    worker.unshown = new Set(files);
    worker.lease = { ...device, checks, iterations, runFolder: recorder.folder };
    return worker.lease;
  }
}
