import type { Duplex } from 'node:stream';
import { ByteReader } from './byte-reader.js';
import { deferred, type Deferred } from './wait.js';

const HEADER_BYTES = 8;
/** Twice a 4K screen in RGBA. The Java ends have the same limit. */
export const MAX_FRAME_BYTES = 64 * 1024 * 1024;
const NO_BYTES = Buffer.alloc(0);

/** A JSON message, and any bytes that travel beside it. */
export interface Frame<T = Record<string, unknown>> {
  message: T;
  bytes: Buffer;
}

/** Two big-endian lengths, then the JSON, then the bytes. */
export function encodeFrame(message: object, bytes: Buffer = NO_BYTES): Buffer {
  const json = JSON.stringify(message);
  const jsonLength = Buffer.byteLength(json);
  refuseOversize(jsonLength + bytes.length);
  const frame = Buffer.allocUnsafe(HEADER_BYTES + jsonLength + bytes.length);
  frame.writeUInt32BE(jsonLength, 0);
  frame.writeUInt32BE(bytes.length, 4);
  frame.write(json, HEADER_BYTES);
  frame.set(bytes, HEADER_BYTES + jsonLength);
  return frame;
}

export async function readFrame(reader: ByteReader): Promise<Frame> {
  const header = await reader.read(HEADER_BYTES);
  const [jsonLength, bytesLength] = [header.readUInt32BE(0), header.readUInt32BE(4)];
  refuseOversize(jsonLength + bytesLength);
  const body = await reader.read(jsonLength + bytesLength);
  const message = JSON.parse(body.toString('utf8', 0, jsonLength)) as Frame['message'];
  return { message, bytes: body.subarray(jsonLength) };
}

function refuseOversize(size: number): void {
  if (size > MAX_FRAME_BYTES) throw new RangeError(`A message of ${size} bytes is over the limit of 64 MiB.`);
}

/** The other end went away before it replied. */
export class ChannelClosed extends Error {
  override readonly name = 'ChannelClosed';
}

/** Frames over a stream. A request has an `id`, and its reply names that id in `replyTo`. */
export class Channel<Incoming> {
  readonly closed: Promise<void>;
  private readonly pending = new Map<number, Deferred<Frame>>();
  private lastId = 0;
  private open = true;

  constructor(
    private readonly stream: Duplex,
    private readonly onMessage: (frame: Frame<Incoming>) => void,
  ) {
    this.closed = this.receive();
  }

  get isOpen(): boolean {
    return this.open;
  }

  send(message: object, bytes?: Buffer): void {
    if (this.open) this.stream.write(encodeFrame(message, bytes));
  }

  async request<Reply>(message: object, bytes?: Buffer): Promise<Frame<Reply>> {
    if (!this.open) throw new ChannelClosed('The connection is closed.');
    const id = ++this.lastId;
    this.send({ ...message, id }, bytes);
    const reply = deferred<Frame>();
    this.pending.set(id, reply);
    return (await reply.promise) as Frame<Reply>;
  }

  close(): void {
    this.open = false;
    this.stream.destroy();
  }

  private async receive(): Promise<void> {
    const reader = new ByteReader(this.stream);
    try {
      for (;;) {
        const frame = await readFrame(reader);
        const { replyTo } = frame.message;
        if (typeof replyTo === 'number') {
          this.pending.get(replyTo)?.resolve(frame);
          this.pending.delete(replyTo);
        } else {
          this.onMessage(frame as Frame<Incoming>);
        }
      }
    } catch (cause) {
      this.open = false;
      this.stream.destroy();
      for (const reply of this.pending.values()) reply.reject(new ChannelClosed('The connection closed.', { cause }));
    }
  }
}
