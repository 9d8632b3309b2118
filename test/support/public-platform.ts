import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { runProgram } from '../../src/support/child.js';
import { packageRoot } from '../../src/support/package-root.js';
import { plainProgress } from '../../src/support/progress.js';
import { cached, keyedName } from '../../src/toolchain/cache.js';
import { HOST_LEVELS } from '../../src/toolchain/host-levels.js';
import { fetchHostJars } from '../../src/toolchain/host-runtime.js';
import { javac, jdkTool } from '../../src/toolchain/jdk.js';
import { jarNamed } from '../../src/toolchain/maven.js';
import { fetchDeclarations, indexOf } from '../../src/toolchain/sdk-members.js';

/** Generated from the android.jar of each level, with the level that added each class and member. */
const EVERY_LEVEL = 'lib/android/android-platform-21-37-merged.d.ts';
const TOOL = join(packageRoot, 'test/support/PublicJar.java');

/** A stand-in for a level's android.jar: its framework, less all that its SDK did not have. */
export async function publicPlatform(jdk, level) {
  const jars = await fetchHostJars(jdk, plainProgress, level);
  const folder = await cached(keyedName('public-platform', [TOOL], EVERY_LEVEL, level), async (draft) => {
    const index = join(draft, 'index.zip');
    writeFileSync(index, indexOf(asOf(level, await fetchDeclarations(EVERY_LEVEL, draft))));
    const classPath = [draft, index, jarNamed(jars, 'asm-9'), jarNamed(jars, 'asm-tree')].join(delimiter);
    await javac(jdk, ['-cp', classPath, '-sourcepath', join(packageRoot, 'host-device/src'), '-d', draft, TOOL]);
    await runProgram(jdkTool(jdk, 'java'), [
      ...['-cp', classPath, 'dev.droidproof.host.hiddenapi.PublicJar'],
      ...[jarNamed(jars, 'android-all'), join(draft, 'android.jar')],
    ]);
  });
  return join(folder, 'android.jar');
}

/** Drops each member, and each class with all that it holds, that a later level added. */
function asOf(level, declarations) {
  const later = HOST_LEVELS.filter((other) => other > level).join('|');
  const entry = String.raw`^(\t*)/\*\*[^/]*@since (?:${later})\b[^/]*/\n(?:.*\{\n[^]*?^\1\}|.*)\n`;
  return declarations.replace(new RegExp(entry, 'gm'), '');
}
