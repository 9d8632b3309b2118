/* eslint-disable no-control-regex -- The patterns are of files' bytes. */
import { decodeText, printable } from './text.js';

/** How much of a file's start `kindOfFile` wants. */
export const HEAD_BYTES = 4096;
const MOST_QUOTED = 120;

export interface FileKind {
  /** A `stand-in` has taken the place of the file that was meant. */
  family: 'stand-in' | 'picture' | 'media' | 'document' | 'text';
  /** Follows "it is". */
  name: string;
  remedy?: string;
}

const BY_BYTES: [RegExp, FileKind['family'], name: string, remedy?: string][] = [
  [/^(\x1f\x8b|PK\x03\x04|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|BZh\d1AY)/, 'stand-in', 'compressed', 'Unpack it first'],
  [/^\0\x05\x16\x07/, 'stand-in', "macOS's record of another file's attributes", 'Give the file without "._"'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II\*\0|MM\0\*)/s, 'picture', 'a picture'],
  [/^....ftyp(hei[cx]|mif1)/s, 'picture', 'a HEIF picture'],
  [/^....ftypavi[fs]/s, 'picture', 'an AVIF picture'],
  [/^(\xff\x0a|\0\0\0\x0cJXL )/, 'picture', 'a JPEG XL picture'],
  [/^8BPS/, 'picture', 'a Photoshop picture'],
  [/^(....(ftyp|moov)|\x1a\x45\xdf\xa3|RIFF....(AVI |WAVE)|OggS|fLaC|ID3[\x02-\x04])/s, 'media', 'video or sound'],
  [/^%PDF-/, 'document', 'a PDF document'],
];

const BY_TEXT: typeof BY_BYTES = [
  [/^version https:\/\/git-lfs\./, 'stand-in', 'a Git LFS pointer', 'Fetch the file itself with: git lfs pull'],
  [/^\S*\/annex\/objects\//, 'stand-in', 'a git-annex pointer', 'Fetch the file itself with: git annex get'],
  [/^"?(data:image\/\w+;base64,|iVBORw0KGgo|\/9j\/)/, 'stand-in', 'a picture in base64', 'Decode it first'],
  [/^(<!--.*?-->\s*)?<(!doctype html|html)/is, 'document', 'a web page', 'Download the file itself, not its page'],
  [/^#EXTM3U/, 'document', 'a playlist', 'Give one of the files that it lists'],
  [/^(<[?!].*?)?<svg\b/s, 'document', 'an SVG drawing'],
];

/** What a file is by its first bytes, to tell a user who gave the wrong one. Nothing if it is empty or unknown. */
export function kindOfFile(start: Buffer): FileKind | undefined {
  const head = start.subarray(0, HEAD_BYTES);
  const text = decodeText(head).trim();
  const [, family, name, remedy] =
    BY_BYTES.find(([pattern]) => pattern.test(head.toString('latin1'))) ??
    BY_TEXT.find(([pattern]) => pattern.test(text)) ??
    [];
  if (family && name) return { family, name, remedy };
  // The last character may have been cut in two.
  if (text === '' || /[\0-\x08\x0e-\x1a]|\ufffd./s.test(text)) return undefined;
  const line = printable(text.split(/[\r\n]/, 1)[0] ?? '').slice(0, MOST_QUOTED);
  return { family: 'text', name: `text that starts "${line}"` };
}
