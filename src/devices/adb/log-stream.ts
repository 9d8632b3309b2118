import { createInterface } from 'node:readline';
import type { Duplex } from 'node:stream';
import { type LogLine, parseLogLine } from '../../measure/logcat.js';
import type { AdbDevice } from './adb-device.js';

const CAPACITY = 50_000;

/** Follows a device's log from now on. The log itself is never cleared, as others may be reading it. */
export class LogStream {
  private lines: LogLine[] = [];

  private constructor(private readonly stream: Duplex) {
    const reader = createInterface({ input: stream, crlfDelay: Infinity });
    reader.on('error', () => undefined).on('line', (text) => this.add(text));
  }

  static async follow(device: AdbDevice): Promise<LogStream> {
    // logcat takes a moment to start, so it begins a little way back.
    return new LogStream(await device.open('exec:logcat -v threadtime -T 200'));
  }

  /** The lines from the last one with this text onwards; nothing if it has not arrived. */
  since(marker: string): LogLine[] | undefined {
    const start = this.lines.findLastIndex(({ text }) => text === marker);
    return start < 0 ? undefined : this.lines.slice(start);
  }

  all(): readonly LogLine[] {
    return this.lines;
  }

  close(): void {
    this.stream.destroy();
  }

  private add(text: string): void {
    const line = parseLogLine(text);
    if (line) this.lines.push(line);
    if (this.lines.length > 2 * CAPACITY) this.lines = this.lines.slice(-CAPACITY);
  }
}
