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
