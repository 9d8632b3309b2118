import { uptime } from 'node:os';
import type { Permissions } from '../permissions.js';
import { type Command, lines, subcommands } from './command.js';
import { dumpsysWindow } from './dumpsys-window.js';

const gfxinfo: Command = (args, { system, out }) => {
  // The first word names the process, even if it is `reset` or `framestats`.
  const target = args[0]?.startsWith('-') ? undefined : args[0];
  const found = [...system.apps.processes.values()].filter(
    ({ name, pid }) => target === undefined || target === name || target === String(pid),
  );
  if (found.length === 0) return out(`No process found for: ${target}\n`);
  const framestats = args.includes('framestats') || (args.length === 0 && system.apiLevel >= 28);
  const ms = Math.round(uptime() * 1000);
  out(`Applications Graphics Acceleration Info:\nUptime: ${ms} Realtime: ${ms}\n`);
  for (const { pid, name, frames } of found) {
    out(`\n** Graphics info for pid ${pid} [${name}] **\n\n${frames.print({ framestats })}`);
    if (args.includes('reset')) frames.reset();
  }
};

const packageInfo: Command = ([name = ''], { system, out }) => {
  const app = system.packages.packages.get(name);
  if (!app) return out(`Unable to find package: ${name}\n`);
  const versions = `versionCode=${app.versionCode} minSdk=${app.minSdk} targetSdk=${app.targetSdk}`;
  out(lines(['Packages:', `  Package [${name}] (0):`, `    ${versions}`, `    versionName=${app.versionName}`]));
  out(lines(permissionLines(app.permissions)));
};

function permissionLines(permissions: Permissions): string[] {
  const section = (indent: string, title: string, entries: string[]): string[] =>
    entries.length === 0 ? [] : [`${indent}${title} permissions:`, ...entries.map((entry) => `${indent}  ${entry}`)];
  const withState = (name: string): string => `${name}: granted=${permissions.has(name)}`;
  return [
    ...section('    ', 'requested', permissions.requested),
    ...section('    ', 'install', permissions.atInstall.map(withState)),
    '    User 0: installed=true',
    ...section('      ', 'runtime', permissions.atRunTime.map(withState)),
  ];
}

/** Appium stops an app only if it finds it here. */
const processes: Command = (_, { system, out }) => {
  const records = [...system.apps.processes.values()].map(
    ({ pid, name }) => `  *APP* UID 10000 ProcessRecord{0 ${pid}:${name}/u0a0}`,
  );
  out(lines(['ACTIVITY MANAGER RUNNING PROCESSES (dumpsys activity processes)', ...records]));
};

const activity = subcommands({ processes }, (name) => `Bad activity command, or no activities match: ${name}`, 0);

// As on Android, a service that does not exist is reported with exit code 0.
export const dumpsys = subcommands(
  {
    activity,
    gfxinfo,
    package: packageInfo,
    window: dumpsysWindow,
    power: (_, { out }) => out('  mWakefulness=Awake\n'),
  },
  (name) => `Can't find service: ${name}`,
  0,
);
