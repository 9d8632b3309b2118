import { join } from 'node:path';
import { Child } from '../support/child.js';
import { packageFolder } from '../support/package-folder.js';
import { packageRoot } from '../support/package-root.js';
import { RUN_VARIABLE } from './protocol.js';

/** Runs WebdriverIO on the package's config, as a part of the run at that address. */
export function startWdio(runAddress: string, logFolder: string): Child {
  const args = [join(packageFolder('@wdio/cli'), 'bin/wdio.js'), 'run', join(packageRoot, 'wdio.conf.ts')];
  return new Child(process.execPath, args, {
    env: { [RUN_VARIABLE]: runAddress },
    logFile: join(logFolder, 'wdio.log'),
  });
}
