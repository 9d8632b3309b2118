import { runProgram } from '../support/child.js';
import { InfrastructureError, messageOf } from '../support/errors.js';
import { downloadEnvironment } from '../support/proxy.js';
import { startablePath } from './programs.js';

const LIMIT_MS = 600_000;

export function runNpm(args: string[], cwd: string): Promise<string> {
  return runProgram(startablePath('npm'), args, { cwd, env: downloadEnvironment(), limitMs: LIMIT_MS });
}

/** Installs a package into the folder's node_modules and package.json, and runs none of its scripts. */
export async function installPackage(name: string, version: string, folder: string): Promise<void> {
  const flags = [
    '--save-exact',
    '--ignore-scripts',
    '--legacy-peer-deps',
    '--omit=optional',
    '--no-audit',
    '--no-fund',
  ];
  // Without a prefix npm may take a project above the folder. It is relative, as a batch file cannot be given every path.
  await runNpm(['install', '--prefix', '.', ...flags, `${name}@${version}`], folder).catch((cause: unknown) => {
    const remedy = "Check the network, the proxy variables and npm's registry settings.";
    throw new InfrastructureError(`Could not fetch ${name}. ${messageOf(cause)}\n${remedy}`, { cause });
  });
}
