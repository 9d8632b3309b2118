import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ExitCode } from '../support/errors.js';
import { withEmulatorFlags } from './emulator-flags.js';
import type { GridFlags } from './grid.js';
import { collect } from '../config/values.js';

const HIGHEST_PORT = 65_534;

function parsePort(value: string): number {
  if (/^\d+$/.test(value) && Number(value) <= HIGHEST_PORT) return Number(value);
  throw new InvalidArgumentError(`Give a whole number from 0 to ${HIGHEST_PORT}.`);
}

export function addGridCommand(program: Command, finish: (code: ExitCode) => void): void {
  withEmulatorFlags(program.command('grid'))
    .description('serve local devices through Selenium Grid, for run --device URL')
    .option(
      '--device <device>',
      'a local device, as for run; repeatable (default: running emulators, else host)',
      collect,
    )
    .option('--hub <url>', 'join this hub instead of starting one')
    .option('--host <address>', 'the address of this machine to listen on (default: 127.0.0.1)')
    .addOption(
      new Option('--port <port>', 'the hub’s port; 0 for any (default: 4444)').argParser(parsePort).conflicts('hub'),
    )
    .option(
      '--event-port <port>',
      'the first of the event bus’s two ports (default: the two below the hub’s)',
      parsePort,
    )
    .option('--json', 'print the URL and the nodes as JSON')
    .action(async (flags: GridFlags) => {
      finish(await (await import('./grid.js')).grid(flags));
    });
}
