import { readFileSync } from 'node:fs';
import { MAX_FILE_BYTES } from '../device-files.js';
import { InstallFailure } from '../package-manager.js';
import { UIAUTOMATOR_PACKAGE, UIAUTOMATOR_RUNNER } from '../uiautomator/server.js';
import { type Command, lines, subcommands, valueOf } from './command.js';
import { afterOptions } from './options.js';

const INSTALL_OPTIONS = [/^(-[rtdgf]|--dont-kill)$/, /^(-[Si]|--user|--abi)$/];
const GRANT_OPTIONS = [/^$/, /^--user$/];
const LIST_OPTIONS = [/^(-[deflsuUi3]|--show-versioncode)$/, /^--(user|uid)$/];

/** With `-S SIZE` the APK follows on standard input, which is how `adb install` sends it. */
const install: Command = async (args, { system, input, out }) => {
  const [path = ''] = afterOptions(args, INSTALL_OPTIONS);
  const allowed = {
    replace: system.apiLevel >= 28 || args.includes('-r'),
    downgrade: args.includes('-d'),
    permissions: args.includes('-g'),
  };
  const size = valueOf(args, '-S');
  try {
    if (Number(size) > MAX_FILE_BYTES) throw new InstallFailure('INSTALL_FAILED_INSUFFICIENT_STORAGE: over 1 GiB');
    const apk = size ? await input.read(Number(size)) : readFileSync(system.files.toHostPath(path));
    const { packageName } = await system.packages.install(apk, allowed);
    await system.apps.forceStop(packageName);
    return out('Success\n');
  } catch (error) {
    if (!(error instanceof InstallFailure)) throw error;
    out(`Failure [${error.message}]\n`);
    return 1;
  }
};

const list = subcommands(
  {
    packages: (args, { system, out }) => {
      const [filter = ''] = afterOptions(args, LIST_OPTIONS);
      const found = [...system.packages.packages.values()].filter(({ packageName }) => packageName.includes(filter));
      const version = (code: string): string => (args.includes('--show-versioncode') ? ` versionCode:${code}` : '');
      out(lines(found.map(({ packageName, versionCode }) => `package:${packageName}${version(versionCode)}`)));
    },
    instrumentation: (_, { system, out }) => {
      if (!system.packages.packages.has(`${UIAUTOMATOR_PACKAGE}.test`)) return;
      out(`instrumentation:${UIAUTOMATOR_RUNNER} (target=${UIAUTOMATOR_PACKAGE})\n`);
    },
  },
  (name) => `Error: unknown list type '${name}'`,
);

/** Android ends an app that loses a permission. */
const setPermission =
  (isGranted: boolean): Command =>
  async (args, { system }) => {
    const [name = '', permission] = afterOptions(args, GRANT_OPTIONS);
    const app = system.packages.packages.get(name);
    if (!app) throw new Error(`Unknown package: ${name}`);
    if (permission === undefined) throw new Error('Error: no permission specified');
    const loses = !isGranted && app.permissions.has(permission);
    app.permissions.set(permission, isGranted);
    if (loses) await system.apps.forceStop(name);
  };

export const pm = subcommands(
  {
    install,
    list,
    grant: setPermission(true),
    revoke: setPermission(false),
    uninstall: async (args, { system, out }) => {
      const name = args.at(-1) ?? '';
      await system.apps.forceStop(name);
      const removed = system.packages.uninstall(name);
      out(removed ? 'Success\n' : 'Failure [DELETE_FAILED_INTERNAL_ERROR]\n');
      return removed ? 0 : 1;
    },
    // An app's files last only as long as its process, so stopping it clears them.
    clear: async (args, { system, out }) => {
      const name = args.at(-1) ?? '';
      const app = system.packages.packages.get(name);
      if (!app) throw new Error('Failed');
      app.permissions.setAll(() => false);
      await system.apps.forceStop(name);
      out('Success\n');
    },
    path: (args, { system, out }) => {
      const installed = system.packages.packages.get(args.at(-1) ?? '');
      return installed ? out(`package:${installed.devicePath}\n`) : 1;
    },
  },
  (name) => `Unknown command: ${name}`,
);
