import type { Command } from 'commander';
import type { ExitCode } from '../support/errors.js';

/** The commands that analyse what is already there. Each one's code is loaded when it runs. */
export function addAnalysisCommands(program: Command, finish: (code: ExitCode) => void): void {
  program
    .command('report')
    .description("rebuild a run's reports from its run.json")
    .argument('<dir>', "the run's folder")
    .action(async (folder: string) => {
      finish(await (await import('./report.js')).report(folder));
    });
}
