import { delimiter, join } from 'node:path';
import { runProgram } from '../src/support/child.js';
import { filesUnder } from '../src/support/files.js';
import { packageRoot } from '../src/support/package-root.js';
import { plainProgress } from '../src/support/progress.js';
import { findJdk, jdkTool } from '../src/toolchain/jdk.js';
import { fetchJars } from '../src/toolchain/maven.js';

const jdk = findJdk();
const jars = await fetchJars(
  jdk,
  { name: 'lint', description: 'Checkstyle', pom: 'java-tools/lint/pom.xml' },
  plainProgress,
);
const sources = ['android-fixture-app', 'host-device', 'java-tools'].flatMap((folder) =>
  filesUnder(join(packageRoot, folder), '.java'),
);
await runProgram(jdkTool(jdk, 'java'), [
  ...['-cp', jars.join(delimiter), 'com.puppycrawl.tools.checkstyle.Main'],
  ...['-c', join(packageRoot, 'java-tools/lint/checkstyle.xml'), ...sources],
]);
console.log(`Checkstyle: ${sources.length} files are clean.`);
