import { connect, createServer, type Socket } from 'node:net';
import { listenOnLoopback } from '../../support/ports.js';
import { loopbackPortOf, type ServerAddress } from './server-address.js';

export interface ServerPort {
  port: number;
  close(): void;
}

/** A port on loopback that leads to the server. Appium and the emulator can name a server in no other way. */
export async function portTo(address: ServerAddress): Promise<ServerPort> {
  const own = loopbackPortOf(address);
  if (own !== undefined) return { port: own, close: () => undefined };
  const open = new Set<Socket>();
  const carry = (from: Socket, to: Socket): void => {
    open.add(from.on('close', () => open.delete(from)).on('error', () => to.destroy()));
    from.pipe(to);
  };
  const options = { allowHalfOpen: true, noDelay: true };
  const relay = createServer(options, (client) => {
    const server = connect({ ...address.socket, ...options });
    carry(client, server);
    carry(server, client);
  });
  return {
    port: await listenOnLoopback(relay.unref()),
    close() {
      relay.close();
      for (const socket of open) socket.destroy();
    },
  };
}
