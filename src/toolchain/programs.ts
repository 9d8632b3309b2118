import { realpathSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { isFile } from '../support/files.js';

export function executableName(name: string): string {
  return process.platform === 'win32' ? `${name}.exe` : name;
}

/** Every file of that name on PATH, in order, with links followed. */
export function findOnPath(fileName: string, env: NodeJS.ProcessEnv = process.env): string[] {
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders
    .map((folder) => join(folder, fileName))
    .filter(isFile)
    .map((path) => realpathSync(path));
}
