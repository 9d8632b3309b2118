import type { LogLine } from '../logcat.js';

/** A string may have lost its end, with the rest of a very long line. */
const FIELD = /"(logLevel|pid|tag|message)"\s*:\s*(?:(\d+)|"((?:[^"\\]|\\.)*))/g;
const ESCAPES: Record<string, string> = { n: '\n', r: '\n', t: '\t', b: '', f: '' };

export type StudioMessage = Pick<LogLine, 'pid' | 'tag'> & { lines: string[] };

/** Reads the JSON that Android Studio's Logcat exports, a line at a time, as the file may be large or cut short. */
export class StudioExportReader {
  private header = { logLevel: '', pid: 0, tag: '' };

  /** The messages that this line of the file completes. */
  read(line: string): StudioMessage[] {
    const messages: StudioMessage[] = [];
    if (!/^["{[]/.test(line)) return messages;
    for (const [, field, number, text = ''] of line.matchAll(FIELD)) {
      if (field === 'pid') this.header.pid = Number(number ?? 0);
      if (field === 'logLevel' || field === 'tag') this.header[field] = text;
      if (field !== 'message') continue;
      const { logLevel, pid, tag } = this.header;
      if (logLevel !== '') messages.push({ pid, tag, lines: unescaped(text).split('\n') });
      this.header = { logLevel: '', pid: 0, tag: '' };
    }
    return messages;
  }
}

function unescaped(text: string): string {
  return text.replace(/\\(?:u([\da-f]{4})|(.))/gi, (_, code: string | undefined, letter: string) =>
    code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[letter] ?? letter),
  );
}
