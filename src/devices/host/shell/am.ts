import { messageOf } from '../../../support/errors.js';
import { UIAUTOMATOR_PACKAGE, UIAUTOMATOR_RUNNER } from '../uiautomator/server.js';
import { type Command, lines, subcommands, valueOf } from './command.js';
import { afterOptions, intentOptions } from './options.js';

const start: Command = async (args, { system, out, err }) => {
  const [operand = ''] = afterOptions(args, intentOptions(system.apiLevel));
  const component = valueOf(args, '-n') ?? operand;
  const [packageName = '', given] = component.split('/');
  const app = system.packages.packages.get(packageName);
  const activity = given?.replace(/^\./, `${packageName}.`) ?? app?.launchActivity;
  out(`Starting: Intent { cmp=${component} }\n`);
  if (!app || activity === undefined || activity !== app.launchActivity) {
    (args.includes('-W') ? out : err)(
      `Error type 3\nError: Activity class {${packageName}/${activity}} does not exist.\n`,
    );
    return system.apiLevel >= 35 ? 1 : 0;
  }
  if (args.includes('-S')) await system.apps.forceStop(packageName);
  const state = system.apps.processes.has(packageName) ? 'HOT' : 'COLD';
  const began = performance.now();
  const started = system.apps.startActivity(app, activity);
  if (!args.includes('-W') && app.classes) {
    started.catch((error: unknown) => system.log.write(process, 'E', 'ActivityManager', messageOf(error)));
    return;
  }
  await started;
  const ms = Math.round(performance.now() - began);
  const times = [`TotalTime: ${ms}`, `WaitTime: ${ms}`];
  const activityLine = `Activity: ${component}`;
  const launch = system.apiLevel >= 29 ? [`LaunchState: ${state}`, activityLine] : [activityLine, `ThisTime: ${ms}`];
  return out(lines(['Status: ok', ...launch, ...times, 'Complete']));
};

/** Those of the shell's permissions on Android that a receiver is likely to ask for. */
const SHELL_PERMISSIONS = ['DUMP', 'INJECT_EVENTS', 'WRITE_SECURE_SETTINGS'].map(
  (name) => `android.permission.${name}`,
);

const broadcast: Command = async (args, { system, out }) => {
  afterOptions(args, intentOptions(system.apiLevel));
  const action = valueOf(args, '-a');
  const isUnknown = (arg: string): boolean => /^(-n|--e[^s]\w*|--es\w+|--receiver-permission)$/.test(arg);
  if (action === undefined || args.some(isUnknown)) {
    throw new Error('the host device broadcasts only an action (-a) and text (--es), to registered receivers');
  }
  const extras = args.flatMap((arg, at): [string, string][] =>
    arg === '--es' ? [[args[at + 1] ?? '', args[at + 2] ?? '']] : [],
  );
  out(`Broadcasting: Intent { act=${action} }\n`);
  const { code, data } = await system.apps.broadcast({
    action,
    packageName: valueOf(args, '-p'),
    extras: Object.fromEntries(extras),
    senderPermissions: SHELL_PERMISSIONS,
  });
  out(`Broadcast completed: result=${code}${data === undefined ? '' : `, data="${data}"`}\n`);
};

/** The one instrumentation that the device has is its own version of Appium's server. */
const instrument: Command = async (args, { system, out, hungUp }) => {
  const component = args.at(-1) ?? '';
  const needed = [UIAUTOMATOR_PACKAGE, `${UIAUTOMATOR_PACKAGE}.test`];
  if (component !== UIAUTOMATOR_RUNNER || !needed.every((name) => system.packages.packages.has(name))) {
    const error = `Error=Unable to find instrumentation info for: ComponentInfo{${component}}`;
    out(lines([`INSTRUMENTATION_STATUS: ${error}`, 'INSTRUMENTATION_STATUS_CODE: -1']));
    return 1;
  }
  await Promise.race([system.uiautomator.start(), hungUp]);
  return out('INSTRUMENTATION_CODE: -1\n');
};

export const am = subcommands(
  {
    start,
    'start-activity': start,
    broadcast,
    instrument,
    'force-stop': async (args, { system }) => {
      const name = args.at(-1) ?? '';
      if (name === UIAUTOMATOR_PACKAGE) system.uiautomator.stop();
      await system.apps.forceStop(name);
    },
  },
  (name) => `Unknown command: ${name}`,
);
