import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { avdHome, begin, checkJdk, fail, readAnswer, writeAvd } from './packages.js';

const { root, args, valueOf, behaviour } = begin('avdmanager');
checkJdk(behaviour);
const [name, id] = [valueOf('--name'), valueOf('--package')];
if (args[0] !== 'create' || args[1] !== 'avd') fail('Error: Expected verb after global parameters');
if (!/^[\w.-]+$/.test(name)) fail(`Error: AVD name '${name}' contains invalid characters.`);
if (!existsSync(join(root, ...id.split(';'), 'package.xml'))) fail('Error: Package path is not valid.');
if (!existsSync(join(root, 'emulator'))) fail('Error: "emulator" package must be installed!');
if (existsSync(join(avdHome(), `${name}.ini`)) && !args.includes('--force')) {
  fail(`Error: Android Virtual Device '${name}' already exists.`);
}
if (!valueOf('--device')) {
  process.stdout.write('Do you wish to create a custom hardware profile? [no] ');
  readAnswer();
}
// As before version 20, which GitHub's runners do not have: a level with a dot is read as 0.
writeAvd(avdHome(), name, id, /android-\d+\./.test(id) ? 'android-0' : undefined);
