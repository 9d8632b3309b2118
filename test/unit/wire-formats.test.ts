import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { decodeValue, encodeValues, HANDLE } from '../../src/bridge/values.js';
import { parseRawScreencap } from '../../src/devices/adb/screencap.js';
import { encodeShellPacket, gatherOutput, readShellPacket, ShellPacket } from '../../src/devices/adb/shell-protocol.js';
import { encodePacket, readPacket } from '../../src/devices/host/adbd/packets.js';
import { encodeFrame, readFrame } from '../../src/support/channel.js';
import { fc, readerOf } from '../support/property.js';

const buffers = fc.uint8Array({ maxLength: 300 }).map((bytes) => Buffer.from(bytes));
const pieceSizes = fc.integer({ min: 1, max: 64 });

describe('frames', () => {
  it('come back whole, however the bytes are split', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.string({ unit: 'grapheme' }), buffers)),
        pieceSizes,
        async (frames, size) => {
          const reader = readerOf(Buffer.concat(frames.map(([text, bytes]) => encodeFrame({ text }, bytes))), size);
          for (const [text, bytes] of frames) assert.deepEqual(await readFrame(reader), { message: { text }, bytes });
          await assert.rejects(readFrame(reader), { name: 'EndOfStream' });
        },
      ),
    ));

  it('are refused from their header when they are too large', async () => {
    await assert.rejects(readFrame(readerOf(Buffer.from('7fffffff00000000', 'hex'))), /over the limit of 64 MiB/);
  });
});

describe('adb packets', () => {
  const number = fc.integer({ min: 0, max: 2 ** 32 - 1 });
  const command = fc.constantFrom('CNXN', 'AUTH', 'OPEN', 'OKAY', 'WRTE', 'CLSE');

  it('come back whole, however the bytes are split', () =>
    fc.assert(
      fc.asyncProperty(
        fc.record({ command, arg0: number, arg1: number, payload: buffers }),
        pieceSizes,
        async (packet, size) => {
          assert.deepEqual(await readPacket(readerOf(Buffer.concat(encodePacket(packet)), size)), { ...packet });
        },
      ),
    ));

  it('are told from other traffic', async () => {
    await assert.rejects(
      readPacket(readerOf(Buffer.from('GET / HTTP/1.1\r\nHost: localhost\r\n'))),
      /not an adb packet/,
    );
  });

  it('carry shell output of any size', async () => {
    const output = Buffer.alloc(2_600_000, 'abc');
    const packets = encodeShellPacket(ShellPacket.stdout, output);
    const reader = readerOf(Buffer.concat(packets), 4096);
    const parts = [];
    while (parts.length < 3) parts.push(Buffer.concat((await readShellPacket(reader)).parts));
    assert.deepEqual(Buffer.concat(parts), output);
  });
});

describe("a command's output, gathered from its packets", () => {
  const packetsOf = (pieces, code) =>
    Buffer.concat([...pieces, [ShellPacket.exit, Buffer.of(code)]].flatMap((piece) => encodeShellPacket(...piece)));
  const transcripts = fc.array(fc.tuple(fc.constantFrom(ShellPacket.stdout, ShellPacket.stderr), buffers));

  it('is its standard output alone', () =>
    fc.assert(
      fc.property(transcripts, (pieces) => {
        const output = pieces.flatMap(([kind, bytes]) => (kind === ShellPacket.stdout ? [bytes] : []));
        assert.deepEqual(gatherOutput(packetsOf(pieces, 0)), Buffer.concat(output));
      }),
    ));

  it('is nothing if it failed, or is cut short', () =>
    fc.assert(
      fc.property(transcripts, fc.integer({ min: 1, max: 400 }), (pieces, missing) => {
        assert.equal(gatherOutput(packetsOf(pieces, 1)), undefined);
        assert.equal(gatherOutput(packetsOf(pieces, 0).subarray(0, -missing)), undefined);
      }),
    ));
});

describe('bridge values', () => {
  const roundTrip = (values) => {
    const { json, bytes } = encodeValues(values);
    return decodeValue(JSON.parse(JSON.stringify(json)), bytes, (id) => ({ [HANDLE]: id }));
  };

  it('keep all 64 bits of a long, every double, and bytes', () => {
    const longs = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
    const doubles = fc.double().filter((value) => !Number.isSafeInteger(value) || Math.abs(value) < 2 ** 31);
    const leaf = fc.oneof(longs, doubles, fc.integer(), fc.string(), fc.boolean(), fc.constant(null), buffers);
    fc.assert(
      fc.property(fc.array(fc.oneof(leaf, fc.array(leaf))), (values) => assert.deepEqual(roundTrip(values), values)),
    );
  });

  it('send a whole number too large for an int as a long', () => assert.deepEqual(roundTrip([2 ** 31]), [2n ** 31n]));

  it('refuse what Java has no form for', () => {
    assert.throws(() => encodeValues([Promise.resolve(1)]), /put await before it/);
    assert.throws(() => encodeValues([undefined]), /cannot be passed undefined/);
    assert.throws(() => encodeValues([2n ** 63n]), /does not fit a Java long/);
  });
});

describe('raw screencap output', () => {
  const raw = (...header) =>
    Buffer.concat([Buffer.from(Uint32Array.from(header).buffer), Buffer.of(1, 2, 3, 0, 4, 5, 6, 0)]);
  const expected = { width: 2, height: 1, data: Buffer.of(1, 2, 3, 255, 4, 5, 6, 255) };

  it('is read with the older header and the newer', () => {
    assert.deepEqual(parseRawScreencap(raw(2, 1, 1)), expected);
    assert.deepEqual(parseRawScreencap(raw(2, 1, 1, 1)), expected);
  });

  it('is read beside the warning of a device with two displays', () => {
    const packets = [
      encodeShellPacket(ShellPacket.stderr, Buffer.from('[Warning] Multiple displays were found')),
      encodeShellPacket(ShellPacket.stdout, raw(2, 1, 1, 1)),
      encodeShellPacket(ShellPacket.exit, Buffer.of(0)),
    ];
    assert.deepEqual(parseRawScreencap(gatherOutput(Buffer.concat(packets.flat()))), expected);
  });

  it('is left to the PNG path when it is cut short, RGB565 or wide colour', () => {
    for (const other of [raw(2, 2, 1, 1), raw(2, 1, 4, 1), raw(2, 1, 1, 2), Buffer.alloc(0)]) {
      assert.equal(parseRawScreencap(other), undefined);
    }
  });
});
