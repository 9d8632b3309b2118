import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { begin, checkJdk, fail, imageId, installPackage, readAnswer, write } from './packages.js';

const { root, args, valueOf, behaviour } = begin('sdkmanager');
const OFFERED = [
  ...['emulator', 'platform-tools', imageId(23), imageId(24), imageId(30, 'aosp_atd'), imageId(30, 'google_apis')],
  ...[imageId(35, 'android-wear'), imageId(35, 'google_apis'), imageId(35), imageId('37.0', 'google_apis_ps16k')],
];
const licence = join(root, 'licenses/android-sdk-license');
// Version 23 has no such jar. It hands over to a program that accepts the licence by itself.
if (!existsSync(join(root, 'cmdline-tools/latest/lib/sdkmanager-classpath.jar'))) write(licence);
checkJdk(behaviour);

process.stdout.write('[=========                              ] 25% Loading local repository...       \r');
if (args.includes('--list')) {
  console.log(['Available Packages:', ...OFFERED.map((id) => `  ${id.padEnd(60)} | 1 | A package`)].join('\n'));
} else {
  const id = valueOf('--install');
  if (!OFFERED.includes(id)) fail(`Warning: Failed to find package '${id}'`);
  if (!existsSync(licence)) {
    process.stdout.write('License android-sdk-license:\n---\nTerms and Conditions\n---\nAccept? (y/N): ');
    if (/^y(es)?$/i.test(readAnswer())) write(licence);
  }
  // A refusal still exits with 0.
  if (existsSync(licence)) installPackage(root, id);
  else console.log(`Skipping following packages as the license is not accepted:\n${id}`);
}
