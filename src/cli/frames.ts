import { createReadStream } from 'node:fs';
import { FrameReportParser } from '../measure/frames/frame-report.js';
import { describeFrameReport } from '../measure/frames/frame-wording.js';
import { errorCode, ExitCode, InputError, messageOf } from '../support/errors.js';
import { forEachLine } from '../support/text-lines.js';
import { printable, printableJson } from '../support/text.js';

const NOT_TEXT: [RegExp, string][] = [
  [/^(1f8b|504b0304|fd377a58|28b52ffd)/, 'it is compressed. Unpack it first'],
  [/^(89504e47|ffd8ff)/, 'it is a picture. To compare pictures, use: droidproof diff'],
  [/^(fffe0000|0000feff)/, 'it is in UTF-32. Save it as UTF-8 or UTF-16'],
];

/** Describes, and does not judge: slow frames and crashes still give exit 0. */
export async function frames(file: string, { json }: { json?: boolean }): Promise<ExitCode> {
  const parser = new FrameReportParser();
  await forEachLine(readText(file), (line) => parser.push(line));
  const report = parser.end();
  const output = json ? printableJson(report) : printable(describeFrameReport(report).join('\n'));
  if (output) console.log(output);
  if (report.notMeasured === null) return ExitCode.passed;
  console.error(printable(`Not measured: no frame data in ${file}. ${report.notMeasured}`));
  return ExitCode.infrastructure;
}

async function* readText(file: string): AsyncIterable<Buffer> {
  let isFirst = true;
  try {
    for await (const piece of (file === '-' ? process.stdin : createReadStream(file)) as AsyncIterable<Buffer>) {
      const refusal = isFirst && NOT_TEXT.find(([start]) => start.test(piece.toString('hex', 0, 4)));
      if (refusal) throw new Error(refusal[1]);
      isFirst = false;
      yield piece;
    }
  } catch (cause) {
    const remedy = errorCode(cause) ? ' Give a file of saved output, or - for standard input.' : '';
    throw new InputError(`Cannot read ${file}: ${messageOf(cause)}.${remedy}`, { cause });
  }
}
