import type { parseDownload } from 'droidproof';

/** Whether the download took longer than what it brought would play for. The wait for its first bytes is not counted. */
export function cameSlowerThanItPlays([first, ...rest]: ReturnType<typeof parseDownload>): boolean {
  const last = rest.at(-1);
  return first !== undefined && last !== undefined && last.timeMs - first.timeMs > last.mediaMs - first.mediaMs;
}
