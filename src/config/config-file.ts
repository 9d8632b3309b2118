import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError, messageOf } from '../support/errors.js';
import { isFile } from '../support/files.js';
import { decodeText } from '../support/text.js';
import type { Source } from './read-settings.js';

const EXTENSIONS = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'];
const MOST_BYTES = 2 ** 20;

/** The files in a folder that have that name and the extension of a script. */
export function scriptsNamed(name: string, folder: string): string[] {
  return EXTENSIONS.map((extension) => join(folder, `${name}.${extension}`)).filter(isFile);
}

export function findConfigFile(folder: string): string | undefined {
  const [file, ...others] = scriptsNamed('droidproof.config', folder);
  if (others.length > 0)
    throw new InputError(`There are several config files: ${[file, ...others].join(', ')}. Keep one.`);
  return file;
}

export async function readConfigFile(file: string): Promise<Source> {
  const path = resolve(file);
  if (!isFile(path)) throw new InputError(`There is no config file ${file}. "droidproof init" writes one.`);
  if (statSync(path).size > MOST_BYTES) throw new InputError(`${file} is over the limit of 1 MiB for a config file.`);
  const { createJiti } = await import('jiti');
  // Unlike a loader, jiti takes text that we have decoded, and with no cache it writes nothing.
  const jiti = createJiti(path, { fsCache: false });
  const options = { filename: path, async: true, forceTranspile: true };
  let exported: Record<string, unknown>;
  try {
    exported = (await jiti.evalModule(decodeText(readFileSync(path)), options)) as typeof exported;
  } catch (cause) {
    throw new InputError(`${file} could not be loaded: ${messageOf(cause)}`, { cause });
  }
  const isModule = Object.hasOwn(exported, '__esModule');
  if (isModule ? !Object.keys(exported).includes('default') : Object.keys(exported).length === 0) {
    throw new InputError(`${file} has no default export. End it with: export default defineConfig({ ... });`);
  }
  return { settings: await (isModule ? exported.default : exported), where: file, folder: dirname(path) };
}
