import { createServer, type Socket } from 'node:net';
import { listenOnLoopback } from '../../support/ports.js';
import { newSecret } from '../../support/secret.js';
import { deferred, type Deferred } from '../../support/wait.js';

const TICKET_BYTES = 64;
const TICKET_LIMIT_MS = 10_000;

export interface Expected {
  ticket: string;
  socket: Promise<Socket>;
  cancel: () => void;
}

/** The port that app processes dial. A connection must start with a ticket, and each ticket works once. */
export class Switchboard {
  port = 0;
  private readonly expected = new Map<string, Deferred<Socket>>();
  private readonly server = createServer({ noDelay: true }, (socket) => this.answer(socket));

  async start(): Promise<void> {
    this.port = await listenOnLoopback(this.server);
  }

  expect(): Expected {
    const ticket = newSecret();
    const arrival = deferred<Socket>();
    this.expected.set(ticket, arrival);
    return { ticket, socket: arrival.promise, cancel: () => this.expected.delete(ticket) };
  }

  stop(): void {
    this.server.close();
  }

  private answer(socket: Socket): void {
    socket.on('error', () => undefined).setTimeout(TICKET_LIMIT_MS, () => socket.destroy());
    const readTicket = (): void => {
      const ticket = (socket.read(TICKET_BYTES) as Buffer | null)?.toString();
      if (ticket === undefined) return;
      socket.off('readable', readTicket).setTimeout(0);
      const arrival = this.expected.get(ticket);
      this.expected.delete(ticket);
      if (arrival) arrival.resolve(socket);
      else socket.destroy();
    };
    socket.on('readable', readTicket);
  }
}
