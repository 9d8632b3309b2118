// What the stand-in SDK's programs share. They are plain JavaScript, so that each starts in a few hundredths of a second.
import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ABI = process.arch === 'arm64' ? 'arm64-v8a' : 'x86_64';
export const imageId = (level, tag = 'default') => `system-images;android-${level};${tag};${ABI}`;

export function write(path, content = '', mode = 0o644) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode });
}

export function writeLauncher(path, root, name) {
  const script = fileURLToPath(new URL(`${name}.js`, import.meta.url));
  const batch = `@setlocal\r\n@set "STAND_IN_SDK=${root}"\r\n@"${process.execPath}" "${script}" %*\r\n@exit /b %errorlevel%`;
  if (process.platform === 'win32') write(`${path}.bat`, batch);
  else write(path, `#!/bin/sh\nSTAND_IN_SDK='${root}' exec '${process.execPath}' '${script}' "$@"\n`, 0o755);
}

export function installPackage(root, id, revision = id === 'emulator' ? '36.6.11' : '1') {
  const folder = join(root, ...id.split(';'));
  if (id === 'emulator') writeLauncher(join(folder, 'emulator'), root, 'emulator');
  if (id.startsWith('system-images')) write(join(folder, 'system.img'));
  write(join(folder, 'source.properties'), `Pkg.Revision=${revision}\n`);
  write(join(folder, 'package.xml'));
}

/** Records the call, and returns what the program needs to answer it. */
export function begin(name) {
  const [root, args] = [process.env.STAND_IN_SDK, process.argv.slice(2)];
  appendFileSync(join(root, 'calls'), `${[name, ...args].join(' ')}\n`);
  const valueOf = (flag) => (args.includes(flag) ? args[args.indexOf(flag) + 1] : undefined);
  return { root, args, valueOf, behaviour: JSON.parse(readFileSync(join(root, 'behaviour.json'), 'utf8')) };
}

export function fail(message, code = 1) {
  console.error(message);
  process.exit(code);
}

/** The launchers of sdkmanager and avdmanager take a version with no dot, as in "25", for an old one. */
export function checkJdk({ dotlessJdk }) {
  if (!existsSync(join(process.env.JAVA_HOME ?? '', process.platform === 'win32' ? 'bin/java.exe' : 'bin/java')))
    fail('ERROR: JAVA_HOME is set to an invalid directory');
  if (dotlessJdk && !process.env.SKIP_JDK_VERSION_CHECK) fail('Java version 17 or higher is required.');
}

export function avdHome() {
  const given = process.env.ANDROID_AVD_HOME;
  return given && existsSync(given) ? given : join(homedir(), '.android/avd');
}

export function writeAvd(home, name, id, target = id.split(';')[1]) {
  const folder = join(home, `${name}.avd`);
  write(join(folder, 'config.ini'), `image.sysdir.1 = ${id.replaceAll(';', '/')}/\n`);
  write(join(home, `${name}.ini`), `avd.ini.encoding=UTF-8\npath=${folder}\ntarget=${target}\n`);
}

/** Blocks until its input is closed, as the real tools do when nobody answers. */
export const readAnswer = () => readFileSync(0, 'utf8').split('\n')[0];
