import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { midiFile, wavHeader } from '../../src/measure/media/audio-files.js';
import { fc } from '../support/property.js';

describe('a MIDI file', () => {
  it('has a header, a tempo, the note and the end of the track', () => {
    const expected =
      '4d546864 00000006 0000 0001 0040  4d54726b 00000014  00 ff5103 0f4240  00 903c64  8100 803c00  00 ff2f00';
    assert.equal(midiFile([{ pitch: 60, ticks: 128 }]).toString('hex'), expected.replaceAll(' ', ''));
  });

  it('keeps a note of any length', () => {
    fc.assert(
      fc.property(fc.nat(2 ** 28 - 1), (ticks) => {
        const file = midiFile([{ pitch: 60, ticks }]);
        assert.equal(file.readUInt32BE(18), file.length - 22);
        assert.equal(
          [...file.subarray(33, -7)].reduce((sum, byte) => sum * 128 + (byte & 0x7f), 0),
          ticks,
        );
      }),
    );
  });
});

describe('a WAV header', () => {
  it('states the sizes and the byte rate', () => {
    const header = wavHeader(1000, 44100, 2);
    assert.deepEqual(
      [4, 28, 40].map((at) => header.readUInt32LE(at)),
      [1036, 176400, 1000],
    );
  });
});
