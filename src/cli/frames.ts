import { createReadStream } from 'node:fs';
import { FrameReportParser } from '../measure/frames/frame-report.js';
import { describeFrameReport } from '../measure/frames/frame-wording.js';
import { errorCode, ExitCode, InputError, messageOf } from '../support/errors.js';
import { type FileKind, kindOfFile } from '../support/file-kind.js';
import { forEachLine } from '../support/text-lines.js';
import { printable, printableJson } from '../support/text.js';

const REMEDIES: Partial<Record<FileKind['family'], string>> = {
  picture: 'To compare pictures, use: droidproof diff',
  media: 'To play it, use: droidproof play',
};

export interface FramesFlags {
  json?: boolean;
  refreshRate?: string;
}

/** Describes, and does not judge: slow frames and crashes still give exit 0. */
export async function frames(file: string, { json, refreshRate }: FramesFlags): Promise<ExitCode> {
  const parser = new FrameReportParser(refreshRate === undefined ? undefined : parseRate(refreshRate));
  await forEachLine(readText(file), (line) => parser.push(line));
  const report = parser.end();
  const output = json ? printableJson(report) : printable(describeFrameReport(report).join('\n'));
  if (output) console.log(output);
  if (report.notMeasured === null) return ExitCode.passed;
  console.error(printable(`Not measured: no frame data in ${file}. ${report.notMeasured}`));
  return ExitCode.infrastructure;
}

function parseRate(text: string): number {
  const rate = Number(text.replace(',', '.').replace(/\s*Hz$/i, ''));
  if (rate >= 1 && rate <= 1000) return rate;
  throw new InputError(`"${text}" is not a refresh rate. Give the display's in Hz, such as: --refresh-rate 60`);
}

function requireText(start: Buffer): void {
  if (/^(fffe0000|0000feff)/.test(start.toString('hex', 0, 4))) {
    throw new Error('it is in UTF-32. Save it as UTF-8 or UTF-16');
  }
  const kind = kindOfFile(start);
  const remedy = kind?.family === 'stand-in' ? kind.remedy : kind && REMEDIES[kind.family];
  if (kind && remedy) throw new Error(`it is ${kind.name}. ${remedy}`);
}

async function* readText(file: string): AsyncIterable<Buffer> {
  let isFirst = true;
  try {
    for await (const piece of (file === '-' ? process.stdin : createReadStream(file)) as AsyncIterable<Buffer>) {
      if (isFirst) requireText(piece);
      isFirst = false;
      yield piece;
    }
  } catch (cause) {
    const remedy = errorCode(cause) ? ' Give a file of saved output, or - for standard input.' : '';
    throw new InputError(`Cannot read ${file}: ${messageOf(cause)}.${remedy}`, { cause });
  }
}
