import type { Readable } from 'node:stream';

/** The stream ended before the bytes that were asked for. */
export class EndOfStream extends Error {
  override readonly name = 'EndOfStream';
}

/** Reads exact numbers of bytes from a stream, however they arrive. One read at a time. */
export class ByteReader {
  private readonly chunks: AsyncIterator<Buffer>;
  private rest: Buffer = Buffer.alloc(0);

  constructor(stream: Readable) {
    this.chunks = stream.iterator({ destroyOnReturn: false }) as AsyncIterator<Buffer>;
    // Errors reach the caller through read().
    stream.on('error', () => undefined);
  }

  async read(count: number): Promise<Buffer> {
    const parts = [this.rest];
    let held = this.rest.length;
    while (held < count) {
      const next = await this.chunks.next().catch((cause: unknown) => {
        throw new EndOfStream('The connection broke.', { cause });
      });
      if (next.done) throw new EndOfStream('The connection closed.');
      parts.push(next.value);
      held += next.value.length;
    }
    const all = parts.length === 1 ? this.rest : Buffer.concat(parts);
    this.rest = all.subarray(count);
    return all.subarray(0, count);
  }
}
