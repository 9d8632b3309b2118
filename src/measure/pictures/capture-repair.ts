/* eslint-disable no-control-regex -- The patterns are of files' bytes. */
import { HEAD_BYTES } from '../../support/file-kind.js';
import { rawHeaderOf, readRawScreencap } from './raw-screencap.js';

const REMEDY = 'Capture it again with: adb exec-out screencap -p, from a shell other than Windows PowerShell';
const LEADING_TEXT = /^[\t\r\n -~]*/;

export interface RepairedCapture {
  bytes: Buffer;
  /** What came before the picture: `adb exec-out` mixes in the warnings of screencap and of graphics drivers. */
  warning: string;
  /** Carriage returns that a terminal had added were taken out. */
  wasRepaired: boolean;
}

/** Undoes what happens to screencap's output on its way to a file. Any other file is left as it is. */
export function repairCapture(file: Buffer): RepairedCapture {
  const head = file.toString('latin1', 0, HEAD_BYTES);
  const text = LEADING_TEXT.exec(head)?.[0] ?? '';
  if (/^\xff\xfe.*P\0N\0G\0\r\0|^([\t\r\n -~]*\n)?(?!\x89)[^\n]{1,6}(?<!\n\x89)PNG\r*\n\x1a/s.test(head)) {
    throw new Error(`it is a PNG that was saved as text. ${REMEDY}`);
  }
  // No text in UTF-16 has the zeros of a raw header.
  if (/^\xff\xfe.{0,16}\0{4}/s.test(head)) throw new Error(`it is binary data that was saved as text. ${REMEDY}`);
  if (head.startsWith('\x89PNG', text.length)) {
    const png = file.subarray(text.length);
    const bytes = repairPng(png);
    return { bytes, warning: text.trim(), wasRepaired: bytes !== png };
  }
  if (text.endsWith('\n') && head.startsWith('\xff\xd8\xff', text.length)) {
    return { bytes: file.subarray(text.length), warning: text.trim(), wasRepaired: false };
  }
  return repairRaw(file, text) ?? { bytes: file, warning: '', wasRepaired: false };
}

/** A PNG's signature holds both kinds of line ending, so it shows what was done. */
function repairPng(file: Buffer): Buffer {
  const [, first, second] = /^\x89PNG(\r*)\n.(\r*)\n/s.exec(file.toString('latin1', 0, 24)) ?? [];
  if (first === undefined || second === undefined || (first === '\r' && second === '')) return file;
  if (first !== `\r${second}`) {
    throw new Error(`its line endings were converted as if it were text, which cannot be undone. ${REMEDY}`);
  }
  return without(second, file);
}

/** Raw output has no signature, so a repair counts only if it leaves just the length that the header asks for. */
function repairRaw(file: Buffer, text: string): RepairedCapture | undefined {
  // The header's first bytes may look like text too.
  const lineEnds = [...text.matchAll(/\n/g)].map(({ index }) => index + 1).slice(-3);
  let problem: string | undefined;
  for (const start of [0, ...lineEnds]) {
    for (const added of ['', '\r', '\r\r']) {
      const header = rawHeaderOf(without(added, file.subarray(start, start + 64)));
      if (!header) continue;
      const bytes = without(added, file.subarray(start));
      if (readRawScreencap(bytes)) return { bytes, warning: text.slice(0, start).trim(), wasRepaired: added !== '' };
      const fault = header.format ? 'is cut short or has other bytes mixed in' : 'has a pixel format that is not read';
      problem ??= `it starts as screencap's raw output of ${header.width}x${header.height} does, but ${fault}`;
    }
  }
  if (problem) throw new Error(`${problem}. ${REMEDY}`);
  return undefined;
}

function without(added: string, file: Buffer): Buffer {
  return added === '' ? file : Buffer.from(file.toString('latin1').replaceAll(`${added}\n`, '\n'), 'latin1');
}
