// The wildcards of known-failures.json. Users' files depend on what each means.

export const ANY_TEXT = '*';
export const ANY_NUMBER = '<n>';
const STAR = '<*>';

const PIECES = /(<n>|<\*>|\*)/;
/** Bounded, so that a line of digits takes no more than its length to try. */
export const NUMBER = String.raw`-?\d{1,40}(?:\.\d{1,40})?(?:e[+-]?\d{1,3})?`;
const NUMBER_HERE = new RegExp(`${NUMBER}|${ANY_NUMBER}`, 'y');

/** A pattern in which the text's own stars are no wildcards. */
export function literally(text: string): string {
  return text.replaceAll('*', STAR);
}

/** It follows every way at once, where a regular expression with many stars would take for ever to fail. */
export function fits(pattern: string, text: string): boolean {
  if (!PIECES.test(pattern)) return pattern === text;
  let places = [0];
  for (const piece of pattern.split(PIECES)) {
    const [first] = places;
    if (first === undefined) return false;
    places =
      piece === ANY_TEXT
        ? Array.from({ length: text.length + 1 - first }, (_, index) => first + index)
        : [...new Set(places.flatMap((place) => endOf(piece, text, place) ?? []))].sort((a, b) => a - b);
  }
  return places.includes(text.length);
}

function endOf(piece: string, text: string, place: number): number | undefined {
  if (piece === ANY_NUMBER) {
    NUMBER_HERE.lastIndex = place;
    return NUMBER_HERE.test(text) ? NUMBER_HERE.lastIndex : undefined;
  }
  const wanted = piece === STAR ? '*' : piece;
  return text.startsWith(wanted, place) ? place + wanted.length : undefined;
}
