import type { Command } from 'commander';
import { findConfigFile, readConfigFile } from '../config/config-file.js';
import { SETTINGS } from '../config/settings.js';

/** Those that share a setting with `run`. */
const COMMANDS = ['run', 'versus', 'play', 'measure', 'host', 'grid', 'compare', 'merge'];

/** Has the config file fill in what the flags leave open. Without a file, nothing more is loaded. */
export function addConfigFlag(program: Command): void {
  for (const command of program.commands.filter((known) => COMMANDS.includes(known.name()))) {
    command
      .option('--config <file>', 'settings that no flag gives (default: droidproof.config.ts, if there is one)')
      .hook('preAction', async () => {
        const file = command.opts<{ config?: string }>().config ?? findConfigFile('.');
        if (file !== undefined) await applyConfigFile(file, command);
      });
  }
}

/** All of the file is checked, whatever the command takes from it. */
async function applyConfigFile(file: string, command: Command): Promise<void> {
  const { joinSettings, readSettings } = await import('../config/read-settings.js');
  const shared = readSettings(await readConfigFile(file)).filter(
    ([key]) => command.name() === 'run' || (SETTINGS[key].sharedWith?.includes(command.name()) ?? true),
  );
  const fillIn = (name: string, value: unknown): void => {
    if (command.getOptionValue(name) === undefined) command.setOptionValueWithSource(name, value, 'config');
  };
  for (const [key, value] of shared) {
    const option = command.options.find(({ long }) => long === SETTINGS[key].flag);
    if (option) fillIn(option.attributeName(), value);
  }
  // A command's flags are its `EmulatorSettings`.
  const { emulator, ...others } = joinSettings(shared.filter(([key]) => !SETTINGS[key].flag));
  for (const [name, value] of Object.entries({ ...emulator, ...others })) fillIn(name, value);
}
