import { type Command, Option } from 'commander';
import { parseSeconds } from '../config/values.js';
import { DEFAULT_GPU, DEFAULT_LIMIT_SECONDS, GPU_MODES } from '../devices/emulator/settings.js';

/** The command's flags are then its `EmulatorSettings`. */
export function withEmulatorFlags(command: Command): Command {
  const usual = `(default: ${DEFAULT_LIMIT_SECONDS})`;
  return command
    .optionsGroup('Emulators and phones:')
    .option('--accept-licences', "accept Google's licences for the SDK packages that have to be installed")
    .addOption(
      new Option('--gpu <mode>', `for emulators that are started (default: ${DEFAULT_GPU})`).choices(GPU_MODES),
    )
    .option('--boot-limit <seconds>', `how long a device may take to boot ${usual}`, parseSeconds)
    .option('--wait-limit <seconds>', `how long to wait for a device that another run has ${usual}`, parseSeconds)
    .optionsGroup('Options:');
}
