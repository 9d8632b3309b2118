import { closeSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { join, relative, sep } from 'node:path';

export interface RunFile {
  path: string;
  size: number;
  /** Relative to the run's folder. */
  url: string;
}

/** The file, or why not. A run may come from someone else, so a path or a link that leads out of it is not followed. */
export function findRunFile(folder: string, path: string): RunFile | string {
  try {
    const realFolder = realpathSync.native(folder);
    const real = realpathSync.native(join(realFolder, path));
    if (!real.startsWith(join(realFolder, sep))) return "it is outside the run's folder";
    const entry = statSync(real);
    if (!entry.isFile()) return 'it is not a file';
    const url = relative(realFolder, real).split(sep).map(encodeURIComponent).join('/');
    return { path: real, size: entry.size, url: `./${url}` };
  } catch {
    return 'the file is missing';
  }
}

export function fileInRun(folder: string, path: string): string | undefined {
  const file = findRunFile(folder, path);
  return typeof file === 'string' ? undefined : file.path;
}

export function readPart({ path, size }: RunFile, from: number, most: number): Buffer {
  const bytes = Buffer.alloc(Math.min(most, size - from));
  const descriptor = openSync(path, 'r');
  try {
    return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, from));
  } finally {
    closeSync(descriptor);
  }
}
