import { createReadStream, mkdirSync, statSync } from 'node:fs';
import { open, rm } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import type { Duplex } from 'node:stream';
import { ByteReader } from '../../../support/byte-reader.js';
import { entriesOf } from '../../../support/files.js';
import { describeFileError, type DeviceFiles, MAX_FILE_BYTES } from '../device-files.js';

const MAX_CHUNK = 64 * 1024;

/** The first version of the protocol behind `adb push`, `pull` and `ls`. */
export async function serveSync(files: DeviceFiles, stream: Duplex): Promise<void> {
  const reader = new ByteReader(stream);
  for (;;) {
    const { id, body } = await readRequest(reader);
    const path = body.toString();
    try {
      if (id === 'STAT') stream.write(record('STAT', describe(files.toHostPath(path))));
      else if (id === 'LIST') list(files.toHostPath(path), stream);
      else if (id === 'SEND') await receive(files, path.slice(0, path.lastIndexOf(',')), reader, stream);
      else if (id === 'RECV') await send(files.toHostPath(path), stream);
      else break;
    } catch (error) {
      const reason = Buffer.from(describeFileError(error));
      stream.write(record('FAIL', [reason.length], reason));
    }
  }
  stream.end();
}

async function readRequest(reader: ByteReader): Promise<{ id: string; body: Buffer }> {
  const header = await reader.read(8);
  const id = header.toString('latin1', 0, 4);
  // DONE carries a time where the others have a length.
  const length = id === 'DONE' ? 0 : header.readUInt32LE(4);
  if (length > MAX_CHUNK) throw new Error('The sync request is too long.');
  return { id, body: await reader.read(length) };
}

function record(id: string, numbers: number[], body: Buffer = Buffer.alloc(0)): Buffer {
  const header = Buffer.alloc(4 + 4 * numbers.length, id);
  numbers.forEach((value, index) => header.writeUInt32LE(value, 4 + 4 * index));
  return Buffer.concat([header, body]);
}

/** Mode, size and time; zeros for a file that does not exist. */
function describe(path: string): number[] {
  try {
    const { mode, size, mtimeMs } = statSync(path);
    return [mode, size, Math.floor(mtimeMs / 1000)];
  } catch {
    return [0, 0, 0];
  }
}

function list(folder: string, stream: Duplex): void {
  for (const entry of entriesOf(folder)) {
    const name = Buffer.from(basename(entry));
    stream.write(record('DENT', [...describe(entry), name.length], name));
  }
  stream.write(record('DONE', [0, 0, 0, 0]));
}

/** As adbd does, it reads a refused file to its end, so that the sender hears why. */
async function receive(files: DeviceFiles, devicePath: string, reader: ByteReader, stream: Duplex): Promise<void> {
  const chunks = (async function* () {
    for (let next = await readRequest(reader); next.id === 'DATA'; next = await readRequest(reader)) yield next.body;
  })();
  try {
    await store(files.toWritableHostPath(devicePath), chunks);
  } finally {
    while (!(await chunks.next()).done);
  }
  stream.write(record('OKAY', [0]));
}

async function store(path: string, chunks: AsyncIterator<Buffer>): Promise<void> {
  mkdirSync(dirname(path), { recursive: true });
  const file = await open(path, 'w');
  try {
    let size = 0;
    for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
      size += next.value.length;
      if (size > MAX_FILE_BYTES) throw new Error('File too large: the host device takes up to 1 GiB');
      await file.write(next.value);
    }
  } catch (error) {
    await rm(path);
    throw error;
  } finally {
    await file.close();
  }
}

async function send(path: string, stream: Duplex): Promise<void> {
  for await (const chunk of createReadStream(path, { highWaterMark: MAX_CHUNK }) as AsyncIterable<Buffer>) {
    stream.write(record('DATA', [chunk.length], chunk));
  }
  stream.write(record('DONE', [0]));
}
