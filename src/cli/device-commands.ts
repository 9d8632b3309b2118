import type { Command } from 'commander';
import { DEFAULTS } from '../config/run-options.js';
import { collect, parseCount, parsePattern, parseRetries, parseShard, parseTimeLimit } from '../config/values.js';
import type { ExitCode } from '../support/errors.js';
import { withEmulatorFlags } from './emulator-flags.js';
import { smallestChangeOption, withHistoryFlags } from './history-flags.js';
import type { HostFlags } from './host.js';
import type { PlayFlags } from './play.js';
import type { RunFlags } from './run.js';
import type { SelfcheckFlags } from './selfcheck.js';
import type { VersusFlags } from './versus.js';

/** The commands that drive the fixture. Each one's code is loaded when it runs, which keeps --help quick. */
export function addDeviceCommands(program: Command, finish: (code: ExitCode) => void): void {
  withHistoryFlags(withEmulatorFlags(program.command('run')))
    .description('run the specs and write the reports')
    .option(
      '--device <device>',
      'host, host-apiLEVEL, api:LEVEL or avd:NAME, each with optional :COPIES; a serial; a Grid’s URL; or a cloud. Repeatable (default: running emulators, else host)',
      collect,
    )
    .option('--grep <regex>', 'only the checks whose id or title matches', parsePattern)
    .option('--spec <glob>', 'only these spec files or folders; repeatable', collect)
    .option('--shard <i/n>', 'only part i of n of the spec files, split by duration', parseShard)
    .option('--durations <dir>', 'an earlier run, whose durations split the shards and order the files')
    .option(
      '--retries <n>',
      `try a failed check again, up to n times; a later pass is flaky (default: ${DEFAULTS.retries})`,
      parseRetries,
    )
    .option(
      '--iterations <n>',
      `samples of each metric (default: ${DEFAULTS.iterations}, and more of cheap ones)`,
      parseCount,
    )
    .option('--fault <name>', 'make the host device misbehave; repeatable', collect)
    .option('--strict', 'also fail when a check is inconclusive')
    .option('--no-strict', 'do not, whatever the config file says')
    .option('--out <dir>', 'a new or empty folder for the run (default: a new one under reports/)')
    .option('--json', 'print run.json instead of the summary')
    .action(async (flags: RunFlags) => {
      (await import('../run/pool/worker-process.js')).preloadWorker();
      finish(await (await import('./run.js')).run(flags));
    });

  withEmulatorFlags(program.command('versus'))
    .description('measure two devices in turns, and say whether the candidate is slower')
    .argument('<base>', 'one device, named as for run --device')
    .argument('<candidate>', 'another')
    .option('--grep <regex>', 'only the checks whose id or title matches', parsePattern)
    .option('--spec <glob>', 'only these spec files or folders; repeatable', collect)
    .option('--fault <name>', 'make the candidate, a host device, misbehave; repeatable', collect)
    .option(
      '--time-limit <seconds>',
      'for the turns, which follow the checks (default: 30 for each check that measures, and at least 120)',
      parseTimeLimit,
    )
    .addOption(smallestChangeOption('find 15%, or rule it out'))
    .option('--strict', 'also fail when a check or a metric is inconclusive')
    .option('--no-strict', 'do not, whatever the config file says')
    .option('--out <dir>', 'a new or empty folder for the run (default: a new one under reports/)')
    .option('--json', 'print the comparison as JSON, as compare does')
    .action(async (base: string, candidate: string, flags: VersusFlags) => {
      finish(await (await import('./versus.js')).versus(base, candidate, flags));
    });

  withEmulatorFlags(program.command('play'))
    .description('play a media file of your own, and say whether it plays')
    .argument('<file>', 'a video, sound or MIDI file')
    .option(
      '--device <device>',
      'host, host-apiLEVEL, api:LEVEL, avd:NAME or a serial (default: the running emulator, else host)',
      collect,
    )
    .option('--out <png>', 'where to write the contact sheet (default: under reports/play/)')
    .option('--json', 'print the result as JSON')
    .action(async (file: string, flags: PlayFlags) => {
      finish(await (await import('./play.js')).play(file, flags));
    });

  program
    .command('selfcheck')
    .description('inject each fault into the host device, and show which checks catch it')
    .option('--device <device>', 'host-apiLEVEL, for an older Android (default: host)', collect)
    .option('--fault <name>', 'only this fault; repeatable. slow-device slows every run instead', collect)
    .option('--json', 'print the result as JSON')
    .action(async (flags: SelfcheckFlags) => {
      finish(await (await import('./selfcheck.js')).selfcheck(flags));
    });

  program
    .command('host')
    .description('keep a host device running, for adb and for runs to use')
    .option('--device <device>', 'host-apiLEVEL, for an older Android (default: host)', collect)
    .option('--fault <name>', 'make it misbehave; repeatable', collect)
    .option('--json', 'print its serial and the fixture’s path as JSON')
    .action(async (flags: HostFlags) => {
      finish(await (await import('./host.js')).host(flags));
    });
}
