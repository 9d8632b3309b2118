import { type Frame, frameFrom } from './frame.js';

/** Not a number with an exponent, which a spreadsheet has rounded. */
const INTEGER = /^-?\d+(\.0{1,2})?$/;

/** A framestats table, read by the names in its header. A spreadsheet may have changed its separator or quoted it. */
export class FrameTable {
  private readonly indices: Map<string, number>;
  private readonly width: number;

  private constructor(
    private readonly separator: string,
    /** Another tool has put something, such as the time, before each line. */
    private readonly prefixed: boolean,
    header: string,
  ) {
    const names = this.cellsOf(header);
    this.indices = new Map(names.map((name, index) => [name.toLowerCase(), index]));
    this.width = names.length;
  }

  /** Nothing if the line is not a header. */
  static from(line: string): FrameTable | undefined {
    if (!/IntendedVsync(?!=)/i.test(line)) return undefined;
    const separator = [',', ';', '\t', '|'].find((candidate) => line.split(candidate).length > 2);
    if (separator === undefined) return undefined;
    const table = new FrameTable(separator, /\S\s+\S/.test(line.split(separator, 1)[0] ?? ''), line);
    return table.indices.has('intendedvsync') ? table : undefined;
  }

  /** Nothing if the line is not a row. */
  read(line: string): Frame | undefined {
    const cells = this.cellsOf(line);
    const values = cells.map((cell) => (INTEGER.test(cell) ? Number(cell) : NaN));
    const numbers = values.filter((value) => !Number.isNaN(value)).length;
    const looksLikeRow = Number.isNaN(values[0])
      ? numbers > cells.length / 2
      : cells.length > 0 && line.includes(this.separator);
    if (!looksLikeRow) return undefined;
    const at = (column: string): number => values[this.indices.get(column.toLowerCase()) ?? -1] ?? NaN;
    // Two rows run together, or a cell in the middle that has no name, would put values under the wrong names.
    const isAligned = cells.length === this.width || (cells.length === this.width + 1 && endsInOrder(at));
    return frameFrom(at, isAligned);
  }

  private cellsOf(line: string): string[] {
    const cells = line.split(this.separator).map((cell) => cell.replaceAll('"', '').trim());
    while (cells.at(-1) === '') cells.pop();
    if (this.prefixed) cells[0] = cells[0]?.split(/\s/).at(-1) ?? '';
    return cells;
  }
}

/** A duration in the column after FrameCompleted shows that the columns before it have not moved. */
function endsInOrder(at: (column: string) => number): boolean {
  return at('FrameCompleted') >= at('SwapBuffers') && !(at('DequeueBufferDuration') >= at('IntendedVsync'));
}
