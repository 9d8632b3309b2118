import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import envPaths from 'env-paths';
import lockfile from 'proper-lockfile';
import { InfrastructureError, messageOf } from '../support/errors.js';
import { scratchFolder, type ScratchFolder } from '../support/files.js';
import { packageRoot } from '../support/package-root.js';
import { markUsed, pruneUnused } from './cache-use.js';

export function cacheRoot(): string {
  const root = resolve(process.env.DROIDPROOF_CACHE || envPaths('droidproof', { suffix: '' }).cache);
  try {
    mkdirSync(root, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new InfrastructureError(
      `Cannot create the cache folder: ${messageOf(error)}. Set DROIDPROOF_CACHE to a folder that you can write to.`,
    );
  }
  return root;
}

export function temporaryFolder(prefix: string): ScratchFolder {
  return scratchFolder(join(cacheRoot(), 'tmp'), prefix);
}

/** Names a cache entry after everything that it is built from: files of this package, and any other text. */
export function keyedName(name: string, files: string[], ...texts: string[]): string {
  const hash = createHash('sha256').update(texts.join('\0'));
  for (const file of files) hash.update(relative(packageRoot, file)).update(readFileSync(file));
  return `${name}-${hash.digest('hex').slice(0, 12)}`;
}

/**
 * Returns the folder of a cache entry, building it first if need be. The entry is built aside and then renamed, so
 * an interrupted build leaves nothing, and a lock makes a second process wait for the first.
 */
export async function cached(
  name: string,
  build: (folder: string) => Promise<unknown>,
  isIntact: (folder: string) => boolean = () => true,
): Promise<string> {
  const folder = join(cacheRoot(), name);
  const isReady = (): boolean => existsSync(folder) && isIntact(folder);
  markUsed(cacheRoot(), name);
  if (isReady()) return folder;
  const unlock = await lockfile.lock(folder, {
    realpath: false,
    retries: { retries: 7200, factor: 1, minTimeout: 250 },
    // A lock lost to a long pause costs only repeated work.
    onCompromised: () => undefined,
  });
  const draft = temporaryFolder(name);
  try {
    if (isReady()) return folder;
    await build(draft.path);
    if (isReady()) return folder;
    await rm(folder, { recursive: true, force: true });
    renameSync(draft.path, folder);
    // The cache grows only here, so a run that builds nothing is spared the look.
    await pruneUnused(cacheRoot()).catch(() => undefined);
    return folder;
  } finally {
    await draft.remove();
    await unlock().catch(() => undefined);
  }
}
