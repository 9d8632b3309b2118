/** From two digits, since `MP-1` is a way to ask for `MP-10` to `MP-19`. */
const BEHAVIOUR = /^[A-Z][A-Z\d]*-\d{2,}$/;

/** The pattern to match checks with. One that is just the id of a behaviour among `ids` leaves longer numbers out. */
export function narrowedToId(grep: RegExp, ids: readonly string[]): RegExp {
  const name = grep.source.replace(/^\^/, '');
  const isId = BEHAVIOUR.test(name) && ids.some((id) => id === name || id.startsWith(`${name}/`));
  return isId ? new RegExp(`${grep.source}(?!\\d)`, grep.flags) : grep;
}
