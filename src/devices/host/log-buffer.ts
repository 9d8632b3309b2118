import { EventEmitter } from 'node:events';

const CAPACITY = 20_000;

export interface LogEntry {
  time: Date;
  pid: number;
  tid: number;
  /** V, D, I, W, E or F. */
  level: string;
  tag: string;
  text: string;
}

/** The device's log: the latest entries, and each new one as an `entry` event. */
export class LogBuffer extends EventEmitter<{ entry: [LogEntry] }> {
  entries: LogEntry[] = [];

  write(source: { pid: number; tid?: number }, level: string, tag: string, text: string): void {
    for (const line of text.trimEnd().split('\n')) {
      const entry = { time: new Date(), pid: source.pid, tid: source.tid ?? source.pid, level, tag, text: line };
      this.entries.push(entry);
      this.emit('entry', entry);
    }
    if (this.entries.length > 2 * CAPACITY) this.entries = this.entries.slice(-CAPACITY);
  }
}
