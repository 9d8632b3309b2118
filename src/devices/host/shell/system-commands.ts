import type { System } from '../system.js';
import { UIAUTOMATOR_PACKAGE } from '../uiautomator/server.js';
import { type Command, lines, operands, Refusal, subcommands } from './command.js';

/** The UiAutomator2 server is part of the device's own process. */
function processes(system: System): { pid: number; name: string }[] {
  const server = system.uiautomator.isRunning ? [{ pid: process.pid, name: UIAUTOMATOR_PACKAGE }] : [];
  return [...system.apps.processes.values(), ...server];
}

/** A verb of `settings`, which takes a namespace and then that many words. */
function verb(words: number, command: Command): Command {
  return ([space = '', ...rest], terminal) => {
    if (!/^(system|secure|global)$/i.test(space)) throw new Refusal(`Invalid namespace '${space}'`);
    if (rest.length !== words) throw new Refusal(rest.length > words ? 'Too many arguments' : 'Bad arguments');
    return command([space.toLowerCase(), ...rest], terminal);
  };
}

export const settings = subcommands(
  {
    get: verb(1, ([space, name], { system, out }) => out(`${system.settings.get(`${space}/${name}`) ?? 'null'}\n`)),
    put: verb(2, ([space, name, value = ''], { system }) => void system.settings.set(`${space}/${name}`, value)),
    delete: verb(1, ([space, name], { system, out }) =>
      out(`Deleted ${Number(system.settings.delete(`${space}/${name}`))} rows\n`),
    ),
    list: verb(0, ([space = ''], { system, out }) => {
      const inSpace = [...system.settings].filter(([key]) => key.startsWith(`${space}/`));
      out(lines(inSpace.map(([key, value]) => `${key.slice(space.length + 1)}=${value}`)));
    }),
  },
  (name) => `Invalid command: ${name}`,
);

/** Those that `cmd` or `dumpsys` can reach. They are all up before adbd listens. */
const SERVICES = ['activity', 'gfxinfo', 'package', 'power', 'settings', 'window'];

const service = subcommands(
  { check: ([name = ''], { out }) => out(`Service ${name}: ${SERVICES.includes(name) ? 'found' : 'not found'}\n`) },
  (name) => `service: Unknown command ${name}`,
);

export const systemCommands: Record<string, Command> = {
  service,
  true: () => 0,
  false: () => 1,
  // Accepted because `adb logcat` sends it. No command here reads the environment.
  export: () => 0,
  echo: (args, { out }) => out(args[0] === '-n' ? args.slice(1).join(' ') : `${args.join(' ')}\n`),
  getprop: ([name, fallback = ''], { system: { properties }, out }) => {
    const all = [...properties].map(([key, value]) => `[${key}]: [${value}]`).sort();
    out(lines(name === undefined ? all : [properties.get(name) ?? fallback]));
  },
  setprop: ([name = '', value, ...more], { system: { properties }, err }) => {
    if (value === undefined || more.length > 0) throw new Error('usage: setprop NAME VALUE');
    // SELinux keeps most other properties from the shell.
    if (/^debug\.[\w.-]+$/.test(name) && value.length < 92) return void properties.set(name, value);
    err(`Failed to set property '${name}' to '${value}'.\nSee dmesg for error reason.\n`);
    return 1;
  },
  pidof: (args, { system, out }) => {
    const pids = processes(system)
      .filter(({ name }) => operands(args).includes(name))
      .map(({ pid }) => pid);
    if (pids.length > 0) out(`${pids.join(' ')}\n`);
    return pids.length > 0 ? 0 : 1;
  },
  ps: (args, { system, out }) => {
    if (args.includes('--help')) return out('usage: ps [-A]\n\n-A\tAll processes\n');
    const rows = processes(system).map(({ pid, name }) => `u0_a100 ${pid} 1 0 0 0 0 S ${name}`);
    out(lines(['USER PID PPID VSZ RSS WCHAN ADDR S NAME', ...rows]));
  },
};
