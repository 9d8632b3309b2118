import { join } from 'node:path';
import { Child } from '../support/child.js';
import { packageFolder } from '../support/package-folder.js';
import { packageRoot } from '../support/package-root.js';
import { RUN_VARIABLE } from './protocol.js';
import type { Run } from './run.js';

/** Runs WebdriverIO on the package's config, as a part of the run at that address. */
function startWdio(runAddress: string, logFolder: string): Child {
  const args = [join(packageFolder('@wdio/cli'), 'bin/wdio.js'), 'run', join(packageRoot, 'wdio.conf.ts')];
  return new Child(process.execPath, args, {
    env: { [RUN_VARIABLE]: runAddress },
    logFile: join(logFolder, 'wdio.log'),
  });
}

/** WebdriverIO's exit code adds nothing: a check that it did not report stands as broken. */
export async function runSpecs(planned: Run): Promise<void> {
  const wdio = startWdio(await planned.prepare(), planned.logFolder);
  planned.onFinish(() => wdio.stop('SIGKILL'));
  await wdio.exited;
}
