import { encodingOf } from './text.js';

export const LONGEST_LINE = 16_384;

/** Decodes as `decodeText` does, a piece at a time. Empty lines are left out, and the end of a very long one. */
export async function forEachLine(
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  onLine: (line: string) => void,
): Promise<void> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let head: Uint8Array = new Uint8Array();
  let unfinished = '';
  for await (const piece of pieces) {
    if (!decoder) head = Buffer.concat([head, piece]);
    if (head.length < 2) continue;
    const bytes = decoder ? piece : head;
    decoder ??= new TextDecoder(encodingOf(head));
    const lines = (unfinished + decoder.decode(bytes, { stream: true })).split(/[\r\n]+/);
    unfinished = (lines.pop() ?? '').slice(0, LONGEST_LINE);
    for (const line of lines) if (line !== '') onLine(line.slice(0, LONGEST_LINE));
  }
  unfinished += decoder ? decoder.decode() : Buffer.from(head).toString().trim();
  if (unfinished !== '') onLine(unfinished);
}
