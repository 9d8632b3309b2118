/** Text from a device or a spec, with nothing left in it that a terminal would act on. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t\r]\[[\d;]*[A-Za-z]|[^\P{Cc}\n\t]/gu, '');
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Decodes a file as people save them: UTF-8 or UTF-16 of either byte order, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** Without a mark, UTF-16 shows itself by the zero byte beside its first, ASCII, character. */
export function encodingOf([first, second]: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

/** A copy to keep. V8 holds on to the whole of a large string for as long as any slice of it lives. */
export function detached(text: string): string {
  return Buffer.from(text).toString();
}

/** JSON leaves DEL and the C1 controls as they are, and a terminal acts on some of them. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value, null, 2).replace(/[\x7f-\x9f]/g, (unit) => `\\u00${unit.charCodeAt(0).toString(16)}`);
}
