// Checks the fixture with tools that had no part in building it, as no Android runtime is at hand to refuse it.
import { join } from 'node:path';
import { runProgram } from '../src/support/child.js';
import { InfrastructureError } from '../src/support/errors.js';
import { packageRoot } from '../src/support/package-root.js';
import { plainProgress } from '../src/support/progress.js';
import { provideFixture } from '../src/toolchain/fixture-apk.js';
import { findJdk } from '../src/toolchain/jdk.js';
import { runMaven } from '../src/toolchain/maven.js';
import { findOnPath, findWindowsProgram } from '../src/toolchain/programs.js';

const jdk = findJdk();
const { apk, farmApk, bystanderApk, classes } = await provideFixture(jdk, plainProgress);

async function verify(tool: string, args: string[]): Promise<void> {
  const program = process.platform === 'win32' ? findWindowsProgram(tool) : findOnPath(tool)[0];
  if (!program)
    throw new InfrastructureError(
      `${tool} is not on PATH. Add the SDK's build-tools, or run: sudo apt install apksigner zipalign dexdump`,
    );
  for (const file of [apk, farmApk, bystanderApk]) await runProgram(program, [...args, file]);
  console.log(`${tool} ${args.join(' ')}: ok`);
}

await verify('apksigner', ['verify', '--min-sdk-version', '24']);
await verify('zipalign', ['-c', '4']);
await verify('dexdump', ['-d']);
await runMaven(jdk, [
  '--file',
  join(packageRoot, 'java-tools/lint/pom.xml'),
  `-Dclasses=${classes}`,
  'animal-sniffer:check',
]);
console.log('animal-sniffer: nothing hidden or newer than API 24, outside @NeedsApi');
