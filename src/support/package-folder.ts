import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { InfrastructureError } from './errors.js';
import { isFile } from './files.js';
import { packageRoot } from './package-root.js';

/** Where Node would find a package from the given folder, whether or not it exports its package.json. */
export function packageFolder(name: string, from = packageRoot): string {
  const searched = createRequire(join(from, 'package.json')).resolve.paths(name) ?? [];
  const manifest = searched.map((modules) => join(modules, name, 'package.json')).find(isFile);
  if (!manifest) throw new InfrastructureError(`The npm package ${name} is missing. Run: npm install`);
  return dirname(manifest);
}
