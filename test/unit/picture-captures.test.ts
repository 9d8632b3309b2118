import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import sharp from 'sharp';
import { convertPicture, DISPLAY_P3, SRGB, spaceForBoth } from '../../src/measure/pictures/colour-spaces.js';
import { comparePictures } from '../../src/measure/pictures/compare-pictures.js';
import { spaceOfProfile } from '../../src/measure/pictures/icc-profile.js';
import { decodePicture, encodePng, readPicture } from '../../src/measure/pictures/picture-files.js';
import { colourAt, paintPicture } from '../../src/measure/pictures/picture.js';
import { inOneSpace } from '../../src/measure/pictures/wide-gamut.js';
import { folderWith } from '../support/folders.js';
import { droidproof } from '../support/processes.js';
import { fc } from '../support/property.js';

const input = (name) => readFileSync(join('test/inputs/diff', name));
const read = (bytes) => readPicture(join(folderWith({ file: bytes }), 'file'));
const replaced = (bytes, from, to) => Buffer.from(bytes.toString('latin1').replaceAll(from, to), 'latin1');
const raw = (header, pixels) => Buffer.concat([Buffer.from(Uint32Array.from(header).buffer), Buffer.from(pixels)]);
const WARNING = input('c-warn.png').subarray(0, input('c-warn.png').indexOf(0x89));
/** 4,096 colours, with the corners of the cube among them. */
const cube = paintPicture(256, 16, (x, y) => 0xff000000 | ((((x >> 4) << 16) | ((x & 15) << 8) | y) * 17));
const cubePng = await encodePng(cube);

async function compare(first, second, kind = 'exact') {
  const { expected, actual, colourSpace } = await inOneSpace(await read(first), await read(second));
  return { ...comparePictures(expected, actual, { kind }), colourSpace };
}

describe('pictures in a wide gamut', async () => {
  const cubeInP3 = await sharp(cubePng).withIccProfile('p3').png().toBuffer();
  const { icc } = await sharp(cubeInP3).metadata();

  it('match their sRGB originals exactly, as Little CMS converted them', async () => {
    const deep = await sharp(cubeInP3).keepIccProfile().toColourspace('rgb16').png().toBuffer();
    const pairs = [
      [input('c-rgb.png'), input('c-p3.png')],
      [cubePng, cubeInP3],
      [cubeInP3, cubePng],
      [cubeInP3, deep],
    ];
    for (const pair of pairs) {
      const { summary, colourSpace } = await compare(...pair);
      assert.deepEqual([summary, colourSpace], ['it matches', 'Display P3']);
    }
  });

  it('differ in colours that sRGB would clip to one', async () => {
    assert.equal((await compare(input('wide-plain.png'), input('wide-square.png'))).matches, false);
    const [reddest, red] = [raw([1, 1, 1, 2], [255, 0, 0, 255]), raw([1, 1, 1, 1], [255, 0, 0, 255])];
    assert.equal((await compare(reddest, red, 'rendered')).matches, false);
  });

  it('are allowed 1 level for a conversion and no more, and none without one', async () => {
    const grey = (level, space) => raw([1, 1, 1, space], [level, level, level, 255]);
    const matches = async (...pair) => (await compare(...pair)).matches;
    assert.equal(await matches(grey(100, 1), grey(101, 2)), true);
    assert.equal(await matches(grey(100, 1), grey(102, 2)), false);
    assert.equal(await matches(grey(100, 2), grey(101, 2)), false);
  });

  it('match the baseline that was stored from them in sRGB', async () => {
    assert.equal((await compare(await encodePng(await decodePicture(cubeInP3)), cubeInP3)).summary, 'it matches');
  });

  it('match their own raw capture', async () => {
    const stored = await sharp(cubeInP3, { ignoreIcc: true }).raw().toBuffer();
    assert.equal((await compare(raw([256, 16, 1, 2], stored), cubeInP3)).summary, 'it matches');
  });

  it('do not include those with a profile of sRGB', async () => {
    const tagged = await sharp(cubePng).withIccProfile('srgb').png().toBuffer();
    assert.equal((await compare(cubePng, tagged)).colourSpace, 'sRGB');
  });

  it('meet in a third space when each has colours that the other lacks', () => {
    const adobeRgb = {
      ...SRGB,
      primaries: [
        [0.60974, 0.31111, 0.01947],
        [0.20528, 0.62567, 0.06087],
        [0.14919, 0.06322, 0.74457],
      ],
    };
    const both = spaceForBoth(adobeRgb, DISPLAY_P3);
    const green = paintPicture(1, 1, () => 0xff00ff00);
    const redOf = (space) => convertPicture(green, space, both).data[0];
    assert.ok(redOf(adobeRgb) > 0 && redOf(adobeRgb) < redOf(DISPLAY_P3) - 20);
  });

  it('have a usable space or none, whatever has happened to the profile', () => {
    const property = fc.property(fc.nat(icc.length - 1), fc.nat(255), fc.nat(2 * icc.length), (at, byte, length) => {
      const profile = Buffer.from(icc).fill(byte, at, at + 1);
      const space = spaceOfProfile(profile.subarray(0, length));
      assert.ok(space === undefined || Object.values(space).flat(2).every(Number.isFinite));
    });
    fc.assert(property);
  });
});

describe("screencap's output", () => {
  it('is read raw in each pixel format, with either header', async () => {
    const orange = {
      1: [255, 132, 0, 255],
      2: [255, 132, 0, 0],
      3: [255, 132, 0],
      4: [0x20, 0xfc],
      5: [0, 132, 255, 255],
      43: [0xff, 0x4b, 0x08, 0xc0],
    };
    for (const [format, pixel] of Object.entries(orange)) {
      for (const colourSpace of [[], [0], [1]]) {
        const picture = await decodePicture(raw([2, 1, format, ...colourSpace], [...pixel, ...pixel]));
        assert.equal(colourAt(picture, 1, 0), format === '4' ? 0xffff8600 : 0xffff8400, `format ${format}`);
      }
    }
  });

  it('is read raw or as PNG, after any warning, and through a terminal', async () => {
    const side = fc.constantFrom(1, 10, 13, 65);
    const warning = fc.constantFrom('', WARNING, 'A driver: so it says\n');
    const bytes = fc.array(fc.constantFrom(10, 13, 200), { minLength: 1, maxLength: 7 });
    const ending = fc.constantFrom('\n', '\r\n', '\r\r\n');
    const form = fc.constantFrom('png', [], [1]);
    const property = fc.asyncProperty(side, side, bytes, warning, ending, form, async (width, height, ...rest) => {
      const [values, text, newline, header] = rest;
      const data = Buffer.alloc(width * height * 4).map((_, at) => (at % 4 === 3 ? 255 : values[at % values.length]));
      const picture = { width, height, data };
      const capture = header === 'png' ? await encodePng(picture) : raw([width, height, 1, ...header], data);
      const file = replaced(Buffer.concat([Buffer.from(text), capture]), '\n', newline);
      assert.deepEqual(await decodePicture(file), picture);
    });
    await fc.assert(property, { numRuns: 150 });
  });

  it('is read as JPEG after a warning, and as PNG before one', async () => {
    assert.equal((await read(Buffer.concat([WARNING, await sharp(cubePng).jpeg().toBuffer()]))).isLossy, true);
    assert.deepEqual(await decodePicture(Buffer.concat([cubePng, WARNING])), cube);
  });
});

describe('a file in the place of a picture', () => {
  const warned = input('c-warn.png').toString('latin1');
  const files = {
    'an LFS pointer': [input('c-lfs.png'), /a Git LFS pointer.*git lfs pull/],
    'an LFS pointer from Windows': [replaced(input('c-lfs.png'), '\n', '\r\n'), /a Git LFS pointer/],
    "adb's error": ['adb: device offline\n', /text that starts "adb: device offline"/],
    "adb's error from PowerShell": [Buffer.from('\ufefferror: closed\r\n', 'utf16le'), /starts "error: closed"/],
    'a warning alone': [WARNING, /text that starts "\[Warning\] Multiple displays/],
    'a warning and a PNG from PowerShell': [Buffer.from(`\ufeff${warned}`, 'utf16le'), /saved as text/],
    'a warning and a PNG in UTF-8': [Buffer.from(warned), /saved as text/],
    'a raw capture from PowerShell': [
      Buffer.from(`\ufeff${raw([1080, 2400, 1, 1], cube.data).toString('latin1')}`, 'utf16le'),
      /saved as text/,
    ],
    'a login page': ['\n<!DOCTYPE html><html><svg>', /a web page/],
    base64: [cubePng.toString('base64'), /in base64.*Decode/],
    'a recording': [readFileSync('test/inputs/play/sar.mp4'), /video or sound/],
    'a photo from a phone': ['\0\0\0\x18ftypheic', /a HEIF picture/],
    'a cut raw capture': [raw([1080, 2400, 1, 1], cube.data), /raw output of 1080x2400.*cut short/],
    'a raw capture in floats': [raw([1, 1, 22, 0], Buffer.alloc(8)), /pixel format that is not read.*screencap -p/],
  };
  for (const [name, [bytes, message]] of Object.entries(files)) {
    it(`is named: ${name}`, () => assert.rejects(read(bytes), { name: 'InputError', message }));
  }
});

describe('droidproof diff', () => {
  it('says when the only difference is beyond sRGB', async () => {
    const args = ['diff', 'wide-plain.png', 'wide-square.png', '--kind', 'exact'];
    const { code, stdout } = await droidproof(args, { cwd: 'test/inputs/diff' });
    assert.deepEqual([code, /3600 of 14400 pixels.*match once clipped/s.test(stdout)], [1, true]);
  });

  it('says what it left out, and in which space it compared', async () => {
    const { code, stdout } = await droidproof(['diff', 'c-p3.png', 'c-warn.png', '--json'], {
      cwd: 'test/inputs/diff',
    });
    const { colourSpace, notes } = JSON.parse(stdout);
    assert.deepEqual([code, colourSpace], [0, 'Display P3']);
    assert.match(notes.join('\n'), /c-warn.png was left out: \[Warning\] Multiple.*\n.*compared in Display P3/);
  });
});
