import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/files.js';

const DAY_MS = 86_400_000;
const KEPT_MS = 30 * DAY_MS;
/** Every edit of a user's probe makes one of these, with two copies of the clips. They are quick to make again. */
const WITH_ADDITIONS = { name: /^fixture-\w+-with-/, keptMs: 2 * DAY_MS };
/** Timers stand still while a machine sleeps, so a mark must be renewed soon after it wakes. */
const RENEW_MS = 60_000;
/** Holds an empty file for each entry that can be made again, dated by that entry's last use. */
const MARKS = 'last-used';
/** As `keyedName` gives them. The identity has no key, so it is never marked. */
const KEYED = /^(.+)-[0-9a-f]{12}$/;

const inUse = new Set<string>();

/** Goes on saying so while this process lives, as a Grid or a kept host may for longer than a month. */
export function markUsed(root: string, name: string): void {
  const mark = join(root, MARKS, name);
  if (!KEYED.test(name)) return;
  const renew = (): void => {
    try {
      mkdirSync(join(root, MARKS), { recursive: true });
      writeFileSync(mark, '');
    } catch {
      // What cannot be written to cannot be pruned either.
    }
  };
  renew();
  if (!inUse.has(mark)) setInterval(renew, RENEW_MS).unref();
  inUse.add(mark);
}

/** Removes the marked entries that nothing has used for a month, or for less if they are a user's builds. */
export async function pruneUnused(root: string): Promise<void> {
  const markOf = (name: string): string => join(root, MARKS, name);
  const isUnused = (name: string): boolean =>
    Date.now() - (statSync(markOf(name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity) >
    (WITH_ADDITIONS.name.test(name) ? WITH_ADDITIONS.keptMs : KEPT_MS);
  const marked = readdirSync(join(root, MARKS)).filter((name) => KEYED.test(name));
  for (const name of unmarkedSiblings(root, marked)) writeFileSync(markOf(name), '');
  const unused = marked.filter(isUnused);
  if (unused.length === 0) return;
  const bin = scratchFolder(join(root, 'tmp'), 'pruned');
  for (const name of unused) {
    const [entry, binned] = [join(root, name), join(bin.path, name)];
    try {
      if (existsSync(entry) && isUnused(name)) renameSync(entry, binned);
      // A run marks an entry before it looks for it. So either the mark is seen here, or that run builds it again.
      if (isUnused(name)) rmSync(markOf(name));
      else if (existsSync(binned)) renameSync(binned, entry);
    } catch {
      // Another run has pruned or rebuilt it, or Windows has a file in it open.
    }
  }
  await bin.remove();
}

/** Versions that kept no marks left entries of the same kinds. Their month starts now. */
function unmarkedSiblings(root: string, marked: string[]): string[] {
  const kindOf = (name: string): string | undefined => KEYED.exec(name)?.[1];
  const kinds = new Set(marked.map(kindOf));
  return readdirSync(root).filter((name) => kinds.has(kindOf(name)) && !marked.includes(name));
}
