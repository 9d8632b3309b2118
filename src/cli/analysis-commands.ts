import { type Command, Option } from 'commander';
import type { ExitCode } from '../support/errors.js';
import type { AcceptFlags } from './accept.js';
import type { ApproveFlags } from './approve.js';
import type { CompareFlags } from './compare.js';
import type { DiffFlags } from './diff.js';
import type { FramesFlags } from './frames.js';
import { withEmulatorFlags } from './emulator-flags.js';
import { parsePair, smallestChangeOption, withHistoryFlags } from './history-flags.js';
import type { MeasureFlags } from './measure.js';
import type { MergeFlags } from './merge.js';
import { collect, parseCount, parsePattern } from '../config/values.js';

/** The commands that need no specs. Each one's code is loaded when it runs. */
export function addAnalysisCommands(program: Command, finish: (code: ExitCode) => void): void {
  withHistoryFlags(withEmulatorFlags(program.command('measure')))
    .description('measure the frames of any app while a command drives it')
    .usage('[options] <package> -- <command...>')
    .argument('<package>', "the app's package, or the name of one of its processes")
    .argument('<command...>', 'a program and its arguments, which gets adb and ANDROID_SERIAL')
    .option(
      '--device <device>',
      'host, host-apiLEVEL, api:LEVEL, avd:NAME or a serial (default: the running emulator, else host)',
      collect,
    )
    .option('--iterations <n>', 'how often to run the command, for a sample of each metric (default: 1)', parseCount)
    .option('--out <dir>', 'a new or empty folder for the run (default: a new one under reports/)')
    .option('--json', 'print run.json instead of the summary')
    .action(async (packageName: string, command: string[], flags: MeasureFlags) => {
      finish(await (await import('./measure.js')).measure(packageName, command, flags));
    });

  program
    .command('frames')
    .description('analyse saved gfxinfo, SurfaceFlinger or logcat output')
    .argument('<file>', 'the saved output, or - for standard input')
    .option('--refresh-rate <hz>', "the display's rate, for rows from before API 31, which do not state it")
    .option('--json', 'print the figures as JSON')
    .action(async (file: string, flags: FramesFlags) => {
      finish(await (await import('./frames.js')).frames(file, flags));
    });

  program
    .command('diff')
    .description('compare two pictures')
    .argument('<expected>', 'a PNG, WebP, TIFF, BMP, GIF or JPEG file')
    .argument('<actual>', 'another')
    .addOption(
      new Option('--kind <kind>', 'what made them (default: rendered, or video for a lossy file)').choices([
        'exact',
        'rendered',
        'video',
      ]),
    )
    .option('--region <area>', 'compare only LEFT,TOP,WIDTH,HEIGHT, in pixels or with a final %')
    .option('--mask <area>', 'leave out such an area; repeatable', collect)
    .option('--out <png>', 'write a picture with the differences in red')
    .option('--json', 'print the result as JSON')
    .action(async (expected: string, actual: string, flags: DiffFlags) => {
      finish(await (await import('./diff.js')).diff(expected, actual, flags));
    });

  program
    .command('approve')
    .description("make a run's pictures the baselines, in ./baselines")
    .argument('<dir>', "the run's folder")
    .option('--grep <regex>', "only the pictures whose name or check's id matches", parsePattern)
    .option('--json', 'print what became of each as JSON')
    .action(async (folder: string, flags: ApproveFlags) => {
      finish(await (await import('./approve.js')).approve(folder, flags));
    });

  program
    .command('accept')
    .description("add a run's failures to ./known-failures.json, so that they no longer fail a run")
    .argument('<dir>', "the run's folder")
    .option('--reason <text>', 'why they are accepted')
    .option('--grep <regex>', 'only the checks whose id matches', parsePattern)
    .option('--json', 'print what became of each as JSON')
    .action(async (folder: string, flags: AcceptFlags) => {
      finish(await (await import('./accept.js')).accept(folder, flags));
    });

  program
    .command('compare')
    .description('say whether a run regressed against earlier ones')
    .usage('[options] --base <dir>... <dir>')
    .argument('<dir...>', "the run's folder")
    .option('--base <dir>', 'an earlier run; repeatable, and several reveal the drift between runs', collect)
    .option(
      '--pair <base=profile>',
      'compare a profile with another, within the run if there is no --base; repeatable',
      parsePair,
    )
    .addOption(smallestChangeOption())
    .option('--strict', 'also fail when something is inconclusive')
    .option('--no-strict', 'do not, whatever the config file says')
    .option('--json', 'print the comparison as JSON')
    .action(async (folders: string[], flags: CompareFlags) => {
      finish((await import('./compare.js')).compare(folders, flags));
    });

  withHistoryFlags(program.command('merge'))
    .description('join shards, or runs on different profiles, into one run')
    .argument('<dir...>', 'the folder of each')
    .requiredOption('--out <dir>', 'a new or empty folder for the joined run')
    .option('--json', 'print run.json instead of the summary')
    .action(async (folders: string[], flags: MergeFlags) => {
      finish(await (await import('./merge.js')).merge(folders, flags));
    });

  program
    .command('report')
    .description("rebuild a run's reports from its folder")
    .argument('<dir>', "the run's folder")
    .action(async (folder: string) => {
      finish(await (await import('./report.js')).report(folder));
    });
}
