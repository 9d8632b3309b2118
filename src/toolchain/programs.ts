import { realpathSync } from 'node:fs';
import { basename, delimiter, resolve } from 'node:path';
import { isFile } from '../support/files.js';

/** Those of PATHEXT that can be started with no file association. */
const STARTABLE = ['.com', '.exe', '.bat', '.cmd'];

export function executableName(name: string): string {
  return process.platform === 'win32' ? `${name}.exe` : name;
}

/** Every file of that name on PATH, in order. Links are kept: a version manager's shim goes by the name it is run under. */
export function findOnPath(fileName: string, env: NodeJS.ProcessEnv = process.env): string[] {
  return foldersOnPath(env)
    .map((folder) => resolve(folder, fileName))
    .filter(isFile);
}

/** Where a program is installed. A link to a program of another name is a shim, and leads nowhere useful. */
export function installedPath(program: string): string {
  const target = realpathSync(program);
  return basename(target) === basename(program) ? target : program;
}

/**
 * The file that a command prompt on Windows would run for the name; Node itself tries only .com and .exe. A prompt looks
 * in its working folder first, which is done here only if one is given.
 */
export function findWindowsProgram(name: string, env = process.env, cwd?: string): string | undefined {
  const listed = (env.PATHEXT || STARTABLE.join(';')).toLowerCase().split(';');
  const hasExtension = STARTABLE.some((extension) => name.toLowerCase().endsWith(extension));
  const extensions = hasExtension ? [''] : listed.filter((extension) => STARTABLE.includes(extension));
  const folders = [...(cwd === undefined ? [] : [cwd]), ...(basename(name) === name ? foldersOnPath(env) : [])];
  return folders.flatMap((folder) => extensions.map((extension) => resolve(folder, name + extension))).find(isFile);
}

/** What to start for a command's name. A batch file finds its own folder only when it is called by its full path. */
export function startablePath(name: string, env = process.env, cwd?: string): string {
  return (process.platform === 'win32' && findWindowsProgram(name, env, cwd)) || name;
}

/** Windows allows quotes around an entry. */
function foldersOnPath(env: NodeJS.ProcessEnv): string[] {
  return (env.PATH ?? '')
    .split(delimiter)
    .map((folder) => folder.replace(/^"(.*)"$/, '$1'))
    .filter(Boolean);
}
