import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { killAllChildren } from '../support/child.js';
import { ExitCode, InfrastructureError, InputError, messageOf } from '../support/errors.js';
import { packageRoot } from '../support/package-root.js';
import { reapNow } from '../support/reaper.js';
import { printable } from '../support/text.js';
import { Interrupted } from './interrupts.js';
import { collect, parseCount, parsePattern, parseShard } from './option-values.js';
import type { HostFlags } from './host.js';
import type { RunFlags } from './run.js';

// Each command's code is loaded when it runs, which keeps --help quick.

const { version, description } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')) as Record<
  string,
  string
>;
const program = new Command('droidproof')
  .description(description ?? '')
  .version(version ?? '')
  .exitOverride();
let exitCode: ExitCode = ExitCode.passed;

program
  .command('run')
  .description('run the specs and write the reports')
  .option(
    '--device <device>',
    'host, host:COPIES or an adb serial; repeatable (default: running emulators, else host)',
    collect,
  )
  .option('--grep <regex>', 'only the checks whose id or title matches', parsePattern)
  .option('--spec <glob>', 'only these spec files or folders; repeatable', collect)
  .option('--shard <i/n>', 'only part i of n of the spec files', parseShard)
  .option('--iterations <n>', 'samples of each metric (default: 3)', parseCount)
  .option('--fault <name>', 'make the host device misbehave; repeatable', collect)
  .option('--strict', 'also fail when a check is inconclusive')
  .option('--out <dir>', 'a new or empty folder for the run (default: a new one under reports/)')
  .option('--json', 'print run.json instead of the summary')
  .action(async (flags: RunFlags) => {
    exitCode = await (await import('./run.js')).run(flags);
  });

program
  .command('report')
  .description("rebuild a run's reports from its run.json")
  .argument('<dir>', "the run's folder")
  .action(async (folder: string) => {
    exitCode = await (await import('./report.js')).report(folder);
  });

program
  .command('host')
  .description('keep a host device running, for adb and for runs to use')
  .option('--fault <name>', 'make it misbehave; repeatable', collect)
  .option('--json', 'print its serial and the fixture’s path as JSON')
  .action(async (flags: HostFlags) => {
    exitCode = await (await import('./host.js')).host(flags);
  });

function explain(error: unknown): ExitCode {
  if (error instanceof CommanderError) return error.exitCode === 0 ? ExitCode.passed : ExitCode.badInput;
  if (error instanceof Interrupted) return ExitCode.interrupted;
  const isExpected = error instanceof InputError || error instanceof InfrastructureError;
  console.error(isExpected ? printable(messageOf(error)) : error);
  return error instanceof InputError ? ExitCode.badInput : ExitCode.infrastructure;
}

async function exit(code: ExitCode): Promise<void> {
  await killAllChildren();
  await reapNow();
  // A pipe may still hold output that exiting would cut off.
  await new Promise((resolve) => process.stdout.write('', resolve));
  process.exit(code);
}

// A reader that has gone, such as `head`, is no reason to abandon a run.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
process.on('uncaughtException', (error) => void exit(explain(error)));
await program.parseAsync().catch((error: unknown) => (exitCode = explain(error)));
await exit(exitCode);
