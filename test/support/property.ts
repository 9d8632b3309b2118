import { PassThrough } from 'node:stream';
import fc from 'fast-check';
import { ByteReader } from '../../src/support/byte-reader.js';

fc.configureGlobal({ seed: 20261218, numRuns: 200 });

export { fc };

/** A reader that receives the bytes in pieces of the given size, and then the end of the stream. */
export function readerOf(bytes, pieceSize = bytes.length) {
  const stream = new PassThrough({ objectMode: true });
  for (let at = 0; at < bytes.length; at += pieceSize) stream.write(bytes.subarray(at, at + pieceSize));
  stream.end();
  return new ByteReader(stream);
}
