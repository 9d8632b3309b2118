import { randomBytes } from 'node:crypto';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { ByteReader } from '../../../support/byte-reader.js';
import { AdbStream } from './adb-stream.js';
import { isSignedBy } from '../../adb/owner-key.js';
import { encodePacket, MAX_PAYLOAD, type Packet, readPacket } from './packets.js';

const PROTOCOL_VERSION = 0x01000001;
const AUTH_TOKEN = 1;
const AUTH_SIGNATURE = 2;
const TOKEN_BYTES = 20;
const NO_PAYLOAD = Buffer.alloc(0);

/** Takes over a stream that the device has agreed to open. */
export type Service = (stream: Duplex) => unknown;

export interface Adbd {
  banner: string;
  keyFiles: string[];
  /** How long each packet from the server takes to arrive. */
  packetDelayMs?: number;
  /** Nothing, to refuse. */
  findService(name: string): Promise<Service | undefined>;
}

/** The device's side of one adb server's connection. Only a server that holds the owner's key gets past AUTH. */
export class AdbConnection {
  private readonly streams = new Map<number, AdbStream>();
  private token = randomBytes(TOKEN_BYTES);
  private authorised = false;
  private maxPayload = MAX_PAYLOAD;
  private lastId = 0;

  constructor(
    private readonly socket: Socket,
    private readonly adbd: Adbd,
  ) {}

  async serve(): Promise<void> {
    const reader = new ByteReader(this.socket.setNoDelay(true));
    try {
      for (;;) {
        const packet = await readPacket(reader);
        if (!this.authorised) this.authorise(packet);
        else if (this.adbd.packetDelayMs) setTimeout(() => this.route(packet), this.adbd.packetDelayMs);
        else this.route(packet);
      }
    } catch {
      this.socket.destroy();
      for (const stream of this.streams.values()) stream.destroy();
    }
  }

  /** An offer of a new public key is never accepted: there is no screen to confirm it on. */
  private authorise({ command, arg0, arg1, payload }: Packet): void {
    if (command === 'CNXN') this.maxPayload = Math.min(arg1, MAX_PAYLOAD);
    else if (command !== 'AUTH' || arg0 !== AUTH_SIGNATURE) return;
    this.authorised = command === 'AUTH' && isSignedBy(this.adbd.keyFiles, this.token, payload);
    this.token = randomBytes(TOKEN_BYTES);
    if (this.authorised) this.send('CNXN', PROTOCOL_VERSION, this.maxPayload, Buffer.from(this.adbd.banner));
    else this.send('AUTH', AUTH_TOKEN, 0, this.token);
  }

  private route({ command, arg0: remoteId, arg1: localId, payload }: Packet): void {
    const stream = this.streams.get(localId);
    if (command === 'OPEN') {
      void this.open(remoteId, payload.toString().replace(/\0$/, ''));
    } else if (command === 'WRTE') {
      stream?.receive(payload);
    } else if (command === 'OKAY') {
      stream?.acknowledge();
    } else if (command === 'CLSE') {
      this.streams.delete(localId);
      stream?.destroy();
    }
  }

  private async open(remoteId: number, name: string): Promise<void> {
    const service = await this.adbd.findService(name).catch(() => undefined);
    if (!service) return this.send('CLSE', 0, remoteId);
    const localId = ++this.lastId;
    const stream = new AdbStream((command, payload) => {
      if (this.streams.has(localId)) this.send(command, localId, remoteId, payload);
      if (command === 'CLSE') this.streams.delete(localId);
    }, this.maxPayload);
    this.streams.set(localId, stream);
    this.send('OKAY', localId, remoteId);
    try {
      await service(stream);
    } catch {
      stream.destroy();
    }
  }

  private send(command: string, arg0: number, arg1: number, payload: Buffer = NO_PAYLOAD): void {
    if (!this.socket.writable) return;
    for (const part of encodePacket({ command, arg0, arg1, payload })) this.socket.write(part);
  }
}
