import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import sharp from 'sharp';
import { comparePictures } from '../../src/measure/pictures/compare-pictures.js';
import { decodePicture, encodePng, readPicture } from '../../src/measure/pictures/picture-files.js';
import { colourAt, gridPicture, paintPicture, turnPicture } from '../../src/measure/pictures/picture.js';
import { writeContactSheet } from '../../src/play/contact-sheet.js';
import { folderWith } from '../support/folders.js';
import { droidproof } from '../support/processes.js';
import { fc } from '../support/property.js';

const COLOURS = [0xffc03030, 0xff30c040, 0xff3040c0, 0xffe0e040, 0xffffffff, 0xff804020];
const pattern = gridPicture(61, 40, 3, COLOURS);
const png = await encodePng(pattern);
const replaced = (bytes, from, to) => Buffer.from(bytes.toString('latin1').replaceAll(from, to), 'latin1');

function bmp(bits, { topDown = false } = {}) {
  const [start, stride] = [54 + 4 * COLOURS.length, Math.ceil((61 * bits) / 32) * 4];
  const file = Buffer.alloc(start + stride * 40);
  file.write('BM');
  [start, 40, 61, topDown ? -40 : 40, (bits << 16) | 1].forEach((value, at) => file.writeInt32LE(value, 10 + 4 * at));
  COLOURS.forEach((colour, at) => file.writeUIntLE(colour & 0xffffff, 54 + 4 * at, 3));
  for (let index = 0; index < 61 * 40; index++) {
    const [x, y] = [index % 61, Math.floor(index / 61)];
    const colour = colourAt(pattern, x, topDown ? y : 39 - y);
    const at = start + y * stride + Math.floor((x * bits) / 8);
    if (bits > 8) file.writeUIntLE(colour & 0xffffff, at, 3);
    else file[at] |= COLOURS.indexOf(colour) << (bits === 4 && x % 2 === 0 ? 4 : 0);
  }
  return file;
}

describe('the same picture', () => {
  const ways = {
    'with a palette': () => sharp(png).png({ palette: true }),
    'without alpha': () => sharp(png).removeAlpha(),
    interlaced: () => sharp(png).png({ progressive: true }),
    'in 16 bits': () => sharp(png).toColourspace('rgb16'),
    'in 16 bits with a profile': () => sharp(png).toColourspace('rgb16').withIccProfile('srgb'),
    'in Display P3': () => sharp(png).withIccProfile('p3'),
    'as lossless WebP': () => sharp(png).webp({ lossless: true }),
    'as TIFF': () => sharp(png).tiff({ compression: 'lzw' }),
    'as GIF': () => sharp(png).gif(),
    'on its side with an orientation': () => sharp(png).rotate(270).withMetadata({ orientation: 6 }),
  };
  for (const [way, save] of Object.entries(ways)) {
    it(`matches when saved ${way}`, async () => {
      assert.equal(comparePictures(pattern, await decodePicture(await save().toBuffer())).summary, 'it matches');
    });
  }

  it('matches when saved in grey, with or without alpha', async () => {
    const grey = paintPicture(256, 2, (x) => 0xff000000 | (x * 0x10101));
    for (const space of ['b-w', 'grey16']) {
      for (const alpha of ['ensureAlpha', 'removeAlpha']) {
        const image = sharp(await encodePng(grey)).toColourspace(space);
        const actual = await decodePicture(await image[alpha]().toBuffer());
        assert.equal(comparePictures(grey, actual).summary, 'it matches');
      }
    }
  });

  it('matches when saved as BMP', async () => {
    for (const file of [bmp(4), bmp(8), bmp(24), bmp(32), bmp(24, { topDown: true })]) {
      assert.deepEqual(await decodePicture(file), pattern);
    }
  });

  it('comes back whole from a terminal that added carriage returns', async () => {
    const bytes = fc.array(fc.constantFrom(10, 13, 255), { minLength: 64, maxLength: 64 });
    const property = fc.asyncProperty(bytes, fc.constantFrom('\n', '\r\n', '\r\r\n'), async (values, ending) => {
      const data = Buffer.from(values);
      const stored = sharp(data, { raw: { width: 4, height: 4, channels: 4 } }).png({ compressionLevel: 0 });
      assert.deepEqual((await decodePicture(replaced(await stored.toBuffer(), '\n', ending))).data, data);
    });
    await fc.assert(property, { numRuns: 30 });
  });
});

describe('a file that cannot be compared', () => {
  const huge = bmp(24).fill(0x7f, 18, 20).fill(0x7f, 22, 24);
  const files = {
    empty: [Buffer.alloc(0), /is empty/],
    text: [Buffer.from('<svg width="1" height="1"/>'), /not a picture/],
    'cut-png': [png.subarray(0, png.length - 60), /damaged or cut short/],
    'cut-bmp': [bmp(24).subarray(0, 200), /cut short/],
    dos2unix: [replaced(png, '\r\n', '\n'), /line endings.*exec-out/],
    unix2dos: [replaced(png, /\r?\n/g, '\r\n'), /line endings/],
    powershell: [Buffer.from(`\ufeff${png.toString('latin1')}`, 'utf16le'), /saved as text/],
    huge: [huge, /32639x32639.*50 million pixels/],
  };
  for (const [name, [bytes, message]] of Object.entries(files)) {
    it(`is named for what it is: ${name}`, () =>
      assert.rejects(readPicture(join(folderWith({ [name]: bytes }), name)), { name: 'InputError', message }));
  }
});

describe('droidproof diff', async () => {
  const cwd = folderWith({
    'a.png': png,
    'black.png': await encodePng(gridPicture(4, 4, 1, [0xff000000])),
    'a.jpg': await sharp(png).jpeg({ quality: 95 }).toBuffer(),
    'spot.png': await encodePng(paintPicture(61, 40, (x, y) => (x + y === 0 ? 0 : colourAt(pattern, x, y)))),
    'turned.png': await encodePng(turnPicture(pattern, 90)),
  });
  const diff = (...args) => droidproof(['diff', 'a.png', ...args], { cwd });

  it('gives exit 1, the place and a picture of the difference', async () => {
    const { code, stdout } = await diff('spot.png', '--json', '--out', 'new/d.png');
    assert.deepEqual([code, JSON.parse(stdout).bounds], [1, { left: 0, top: 0, width: 1, height: 1 }]);
    assert.equal(colourAt((await readPicture(join(cwd, 'new/d.png'))).picture, 0, 0), 0xffff0000);
    assert.match((await diff('turned.png')).stdout, /turned 90 degrees clockwise: its size is 40x61, not 61x40/);
  });

  it('gives exit 0 under a mask, and for a JPEG, which it says it took as video', async () => {
    assert.equal((await diff('spot.png', '--mask', '0,0,100,5%')).code, 0);
    assert.match((await diff('a.jpg')).stdout, /matches.*as video/s);
  });

  it('says so when two pictures match only by being blank', async () => {
    assert.match((await droidproof(['diff', 'black.png', 'black.png'], { cwd })).stdout, /Both are blank/);
  });

  it('gives exit 2 for a missing file, a bad area, or an input as the output', async () => {
    for (const args of [['absent.png'], ['a.png', '--mask', '1,2'], ['spot.png', '--out', './a.png']]) {
      assert.equal((await diff(...args)).code, 2);
    }
  });
});

describe('a contact sheet', () => {
  it('that cannot be written is a bad argument, with a remedy', () => {
    const path = join(folderWith({ file: '' }), 'file', 'sheet.png');
    return assert.rejects(writeContactSheet([pattern], path), { name: 'InputError', message: /Give --out a file/ });
  });
});
