import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { explainFormat, hostLimitFor } from '../../src/play/formats.js';
import { wholenessOf } from '../../src/play/wholeness.js';
import { fc } from '../support/property.js';

const input = (name) => readFileSync(`test/inputs/${name}`);
const clip = (name) => readFileSync(`android-fixture-app/assets/clips/${name}`);
const bytes = (text) => Buffer.from(text, 'latin1');
const vbr = input('play/vbr-noxing.mp3');
/** 50 frames of 20 ms, and 50 of 1,024 samples at 32 kHz. */
const amr = bytes(`#!AMR\n${'\x3c'.padEnd(32).repeat(25)}${'\x04'.padEnd(13).repeat(25)}`);
const adts = bytes('\xff\xf1\x54\x40\x04\x1f\xfc'.padEnd(32).repeat(50));
const packets = bytes('G'.padEnd(188, '\xff').repeat(100));
const WHOLE = { vbr, amr, adts, piped: input('play/piped.mp3'), packets };
for (const name of readdirSync('android-fixture-app/assets/clips')) WHOLE[name] = clip(name);

describe('a media file', () => {
  it('that is whole is not called cut short', () => {
    for (const [name, file] of Object.entries(WHOLE)) assert.equal(wholenessOf(file).cut, undefined, name);
  });

  it('of bare frames has their length, as FFmpeg decodes it', () => {
    const lengths = [WHOLE.piped, amr, adts].map((file) => Math.round(wholenessOf(file).countedMs));
    assert.deepEqual(lengths, [3030, 1000, 1600]);
  });

  it('is known to be cut short, unless the cut falls between two frames, pages or packets', () => {
    const property = fc.property(
      fc.constantFrom(...Object.keys(WHOLE)),
      fc.integer({ min: 40, max: 98 }),
      (name, share) => {
        const at = Math.floor((WHOLE[name].length * share) / 100);
        const verdicts = [at, at + 1].map((end) => wholenessOf(WHOLE[name].subarray(0, end)).cut);
        assert.ok(verdicts.some(Boolean), `${name} at ${at}`);
      },
    );
    fc.assert(property);
  });

  it('is cut short if it has far fewer frames than its index states, or its end is blank', () => {
    const indexed = Buffer.from(clip('tone.mp3'));
    indexed.writeUInt32BE(1000, indexed.indexOf('Info') + 8);
    assert.match(wholenessOf(indexed).cut, /of the 1000 frames/);
    assert.match(wholenessOf(Buffer.from(vbr).fill(0, vbr.length >> 1)).cut, /bytes are not sound/);
  });

  it('may have tags, padding or a second stream after its frames', () => {
    const [id3v1, ape] = [bytes('TAG'.padEnd(128)), bytes(`${'cover'.repeat(9000)}${'APETAGEX'.padEnd(32)}`)];
    const { countedMs } = wholenessOf(vbr);
    for (const tail of [id3v1, ape, Buffer.alloc(1000), bytes('\n')]) {
      assert.deepEqual({ cut: undefined, ...wholenessOf(Buffer.concat([vbr, tail])) }, { countedMs, cut: undefined });
    }
    assert.equal(Math.round(wholenessOf(Buffer.concat([vbr, vbr])).countedMs), Math.round(2 * countedMs));
  });

  it('may have anything after the frames that its index states, and a little after any stream', () => {
    const cut = (...parts) => wholenessOf(Buffer.concat(parts)).cut;
    const [id3v1, lyrics] = [bytes('TAG'.padEnd(128)), bytes(`LYRICSBEGIN${'la '.repeat(9000)}027011LYRICS200`)];
    assert.equal(cut(clip('tone.mp3'), Buffer.alloc(100_000)), undefined);
    assert.equal(cut(vbr, lyrics), undefined);
    for (const file of [vbr, adts, amr, packets]) {
      for (const tail of [id3v1, Buffer.alloc(512), bytes('\n'), bytes('\xff\xff\xff')]) {
        assert.equal(cut(file, tail), undefined);
      }
    }
    assert.equal(wholenessOf(Buffer.concat([amr, id3v1])).countedMs, 1000);
  });

  it('is cut short if it has a large blank, but not if it has lost a few bytes or is joined to another', () => {
    const holed = Buffer.from(vbr).fill(0, vbr.length >> 2, (3 * vbr.length) >> 2);
    assert.match(wholenessOf(holed).cut, /bytes between its frames are not sound/);
    assert.match(wholenessOf(Buffer.from(packets).fill(0, 9400)).cut, /whole packet/);
    const cover = bytes('ID3\x03\0\0\0\x04\0\0'.padEnd(10 + 2 ** 16));
    for (const parts of [
      [packets.subarray(0, 1000), packets],
      [vbr, bytes('TAG'.padEnd(128)), cover, vbr],
    ]) {
      assert.equal(wholenessOf(Buffer.concat(parts)).cut, undefined);
    }
  });

  it('is counted if its first frame comes late, unless its frames are in a container', () => {
    const { countedMs } = wholenessOf(vbr);
    const frames = vbr.subarray(vbr.indexOf(0xff));
    assert.equal(wholenessOf(Buffer.concat([Buffer.alloc(10_000), frames])).countedMs, countedMs);
    assert.ok(Math.abs(wholenessOf(frames.subarray(100)).countedMs - countedMs) < 100);
    assert.deepEqual(wholenessOf(Buffer.concat([bytes('FLV\x01'), frames, Buffer.alloc(vbr.length, 1)])), {});
  });

  it('that is FLAC may have a tag after its last frame, or state no length', () => {
    const flac = Buffer.from(clip('format-lossless.flac'));
    assert.equal(wholenessOf(Buffer.concat([flac, bytes('TAG'.padEnd(128))])).cut, undefined);
    assert.match(wholenessOf(flac.subarray(0, -1)).cut, /the last of the 26460 samples/);
    assert.equal(wholenessOf(flac.fill(0, 22, 26).subarray(0, -1)).cut, undefined);
  });

  it('may count its header into the size of its sound', () => {
    const wav = Buffer.from(clip('tone.wav'));
    wav.writeUInt32LE(wav.length, wav.indexOf('data') + 4);
    assert.equal(wholenessOf(wav).cut, undefined);
  });

  it('may leave its size open, as one written to a pipe does', () => {
    const wav = Buffer.from(clip('tone.wav'));
    wav.writeUInt32LE(0xffffffff, wav.indexOf('data') + 4);
    const live = bytes('\x1a\x45\xdf\xa3\x80\x18\x53\x80\x67\x01\xff\xff\xff\xff\xff\xff\xff');
    assert.deepEqual([wholenessOf(wav), wholenessOf(live).cut], [{ hasNoLength: true }, undefined]);
  });

  it('that was recorded live is cut short if it ends inside a cluster or block', () => {
    const start = '\x1a\x45\xdf\xa3\x80\x18\x53\x80\x67\xff';
    const blocks = '\xa3\x8a'.padEnd(12).repeat(2);
    for (const size of ['\x98', '\xff']) {
      const live = bytes(start + `\x1f\x43\xb6\x75${size}${blocks}`.repeat(3));
      assert.match(wholenessOf(live.subarray(0, -5)).cut, /5 bytes of its last (cluster|block)/);
      for (const tail of ['', '\n', 'TAG'.padEnd(128), '\0'.repeat(512)]) {
        assert.equal(wholenessOf(Buffer.concat([live, bytes(tail)])).cut, undefined);
      }
    }
  });

  it('is inspected without an error, whatever has happened to it', () => {
    const damage = [fc.nat(400), fc.uint8Array({ maxLength: 8 }), fc.nat(3000)];
    const property = fc.property(fc.constantFrom(...Object.keys(WHOLE)), ...damage, (name, at, noise, length) => {
      const file = Buffer.from(WHOLE[name].subarray(0, 3000));
      file.set(noise, at);
      assert.ok((wholenessOf(file.subarray(0, length)).countedMs ?? 0) >= 0);
    });
    fc.assert(property, { numRuns: 1000 });
  });
});

describe('a file that the player refuses', () => {
  it('is a limit of the host device only if it is one of Android’s ringtones', () => {
    const ringtones = [input('play/a.rtttl'), ...['BEGIN:IMELODY\r\n', 'XMF_2.00', '\x02\x4a\x3a\x40'].map(bytes)];
    const names = ringtones.map((file) => /an (\w+) ringtone/.exec(hostLimitFor(file))?.[1]);
    assert.deepEqual(names, ['RTTTL', 'iMelody', 'XMF', 'OTA']);
    for (const file of [bytes('error: no device'), bytes(''), bytes('MThd'), ...Object.values(WHOLE)]) {
      assert.equal(hostLimitFor(file), undefined);
    }
  });

  it('is named if it is something else', () => {
    assert.match(explainFormat(input('diff/c-lfs.png')), /Git LFS pointer.*git lfs pull/);
    assert.match(explainFormat(bytes('#EXTM3U\n#EXTINF:1,\n0.ts\n')), /a playlist\. Give one of the files/);
    assert.match(explainFormat(bytes('RIFF\0\0\0\0AVI LIST')), /AVI, which Android does not read/);
    for (const file of Object.values(WHOLE).slice(3)) assert.equal(explainFormat(file), undefined);
  });
});
