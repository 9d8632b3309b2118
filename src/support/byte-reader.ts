import { finished, type Readable } from 'node:stream';

/** The stream is paused while this much waits to be read. */
const MOST_UNREAD_BYTES = 256 * 1024;

/** The stream ended before the bytes that were asked for. */
export class EndOfStream extends Error {
  override readonly name = 'EndOfStream';
}

/**
 * Reads exact numbers of bytes from a stream, however they arrive. One read at a time. It lets the stream flow, as a
 * stream's own iterator stops and starts it for each message, which is a large part of a bridge call.
 */
export class ByteReader {
  private readonly chunks: Buffer[] = [];
  private unread = 0;
  private end?: EndOfStream;
  private waiting?: { count: number; wake: () => void };

  constructor(private readonly stream: Readable) {
    stream.on('data', (chunk: Buffer) => this.receive(chunk)).resume();
    // This also stays as the listener for errors, which reach the caller through read().
    finished(stream, { writable: false }, (cause) => {
      this.end = cause
        ? new EndOfStream('The connection broke.', { cause })
        : new EndOfStream('The connection closed.');
      this.waiting?.wake();
    });
  }

  async read(count: number): Promise<Buffer> {
    if (this.unread < count) await this.arrivalOf(count);
    const parts = this.take(count);
    return parts.length === 1 ? parts[0]! : Buffer.concat(parts);
  }

  /** The same bytes as they arrived, for a caller that will join them to others anyway. */
  async readParts(count: number): Promise<Buffer[]> {
    if (this.unread < count) await this.arrivalOf(count);
    return this.take(count);
  }

  /** Fewer only if the stream ends first. */
  async readAtMost(count: number): Promise<Buffer[]> {
    if (this.unread < count) await this.arrivalOf(count);
    return this.take(Math.min(count, this.unread));
  }

  private arrivalOf(count: number): Promise<void> {
    if (this.stream.isPaused()) this.stream.resume();
    return new Promise((wake) => (this.end ? wake() : (this.waiting = { count, wake })));
  }

  private receive(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.unread += chunk.length;
    if (!this.waiting) {
      if (this.unread > MOST_UNREAD_BYTES) this.stream.pause();
    } else if (this.unread >= this.waiting.count) {
      this.waiting.wake();
      this.waiting = undefined;
    }
  }

  private take(count: number): Buffer[] {
    if (this.end && this.unread < count) throw this.end;
    this.unread -= count;
    const parts: Buffer[] = [];
    for (let wanted = count; wanted > 0;) {
      const chunk = this.chunks.shift()!;
      if (chunk.length > wanted) this.chunks.unshift(chunk.subarray(wanted));
      parts.push(chunk.length > wanted ? chunk.subarray(0, wanted) : chunk);
      wanted -= chunk.length;
    }
    return parts;
  }
}
