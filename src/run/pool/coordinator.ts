import { createServer, type Socket } from 'node:net';
import { Channel } from '../../support/channel.js';
import { listenOnLoopback } from '../../support/ports.js';
import { isSameSecret, newSecret, withoutSecrets } from '../../support/secret.js';
import type { Lease, RunRequest } from '../protocol.js';
import type { Shift } from './shift.js';

/** A worker speaks every few seconds, so one that is silent for this long is stuck where no other limit can reach it. */
const SILENCE_LIMIT_MS = 120_000;
const FREE_TEXT = new Set(['reason', 'trace', 'text', 'actual', 'expected']);

/** Lets each worker speak to its shift, over loopback. */
export class Coordinator {
  private readonly server = createServer({ noDelay: true }, (socket) => this.serve(socket));
  private readonly sockets = new Set<Socket>();
  private readonly expected = new Map<string, Shift>();
  private port = 0;

  constructor(private readonly terms: Omit<Lease, 'target'>) {}

  async start(): Promise<void> {
    this.port = await listenOnLoopback(this.server);
  }

  /** Returns the address at which one worker, once, may take up the shift. */
  expect(shift: Shift): string {
    const secret = newSecret();
    this.expected.set(secret, shift);
    return `${this.port}:${secret}`;
  }

  /** A worker ends when its connection does. */
  stop(): void {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private serve(socket: Socket): void {
    this.sockets.add(socket);
    let shift: Shift | undefined;
    const channel = new Channel<RunRequest & { id: number }>(socket, ({ message }) => {
      shift ??= message.type === 'lease' ? this.claim(message.secret) : undefined;
      if (!shift) return channel.close();
      const answer = this.answer(shift, scrubbed(message, shift.station.secrets));
      void Promise.resolve(answer).then((value) => channel.send({ replyTo: message.id, value }));
    });
    socket.setTimeout(SILENCE_LIMIT_MS, () => {
      shift?.stall(
        `Its worker stopped answering for ${SILENCE_LIMIT_MS / 1000} s.\nLook in the spec for a loop that never awaits.`,
      );
      channel.close();
    });
    void channel.closed.then(() => this.sockets.delete(socket));
  }

  private claim(offered: unknown): Shift | undefined {
    const [secret = '', shift] = [...this.expected].find(([known]) => isSameSecret(offered, known)) ?? [];
    this.expected.delete(secret);
    return shift;
  }

  private answer(shift: Shift, request: RunRequest): unknown {
    switch (request.type) {
      case 'lease':
        return {
          ...this.terms,
          target: shift.station.target(),
          profileSuffix: shift.station.profileSuffix,
        } satisfies Lease;
      case 'session':
        shift.sessionId = request.sessionId;
        return shift.hasLastingFailure;
      case 'join':
        return shift.join(request.info);
      case 'calibrated':
        return shift.calibrated(request.calibration);
      case 'next':
        return shift.next();
      case 'begin':
        return shift.begin(request.check);
      case 'break':
        return shift.takeBreak({ isRoundDue: request.isRoundDue });
      case 'result':
        return shift.result(request.check, request.outcome, request.samples, request.retry);
      case 'revision':
        return shift.revise(request.check, request.outcome, request.samples, request.retry);
      case 'excuse':
        return shift.explain(request.reason);
      case 'fault':
        if (request.check !== undefined) shift.begin(request.check);
        return shift.stall(request.reason);
      case 'note':
        return shift.note(request.text);
      case 'alive':
        return undefined;
    }
  }
}

/** Farms repeat credentials in their error messages. */
function scrubbed(request: RunRequest, secrets: string[]): RunRequest {
  if (secrets.length === 0) return request;
  const scrub = (key: string, value: unknown): unknown =>
    typeof value === 'string' && FREE_TEXT.has(key) ? withoutSecrets(value, secrets) : value;
  return JSON.parse(JSON.stringify(request), scrub) as RunRequest;
}
