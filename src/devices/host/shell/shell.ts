import { parse } from 'shell-quote';
import { describeFileError } from '../device-files.js';
import { am } from './am.js';
import { type Command, Refusal, subcommands, type Terminal } from './command.js';
import { dumpsys } from './dumpsys.js';
import { fileCommands } from './file-commands.js';
import { log, logcat } from './logcat.js';
import { head, piped } from './pipe.js';
import { pm } from './pm.js';
import { input, screencap, wm } from './screen-commands.js';
import { settings, systemCommands } from './system-commands.js';

const SHELL = '/system/bin/sh';
const NOT_FOUND = 127;
/** Stands for `$?` until the command runs. No shell line can hold a NUL. */
const LAST_STATUS = '\0';

/** Before API 28 `wm` is a program of its own, and the service takes no commands. */
const windowService: Command = (args, terminal) =>
  terminal.system.apiLevel >= 28 ? wm(args, terminal) : terminal.err('No shell command implementation.\n');

/** Everything that `adb shell` can run. Nothing here starts a program of the machine's. */
const COMMANDS = new Map<string, Command>(
  Object.entries({
    ...{ am, dumpsys, head, input, log, logcat, pm, screencap, settings, wm, ...fileCommands, ...systemCommands },
    cmd: subcommands(
      { activity: am, package: pm, settings, window: windowService },
      (name) => `cmd: Can't find service: ${name}`,
      20,
    ),
  }),
);

export interface Step {
  /** How it follows the step before. */
  joiner: ';' | '&&' | '||' | '|';
  words: string[];
}

/** Quoting, `;`, `&&`, `||`, `|` and `$?`. Redirection and substitution are refused, never ignored. */
export function parseShellLine(line: string): Step[] {
  const steps: Step[] = [{ joiner: ';', words: [] }];
  for (const token of parse(line, (name) => (name === '?' ? LAST_STATUS : ''))) {
    if (typeof token === 'string') steps.at(-1)?.words.push(token);
    else if ('comment' in token) break;
    else if (token.op === 'glob') steps.at(-1)?.words.push(token.pattern);
    else if (token.op === ';' || token.op === '&&' || token.op === '||' || token.op === '|')
      steps.push({ joiner: token.op, words: [] });
    else throw new Error(`the host device's shell does not support '${token.op}'`);
  }
  return steps.filter(({ words }) => words.length > 0);
}

export async function runShell(line: string, terminal: Terminal): Promise<number> {
  let steps: Step[];
  try {
    if (!line.trim()) throw new Error('the host device has no interactive shell; give a command');
    steps = parseShellLine(line);
  } catch (error) {
    terminal.err(`${SHELL}: ${describeFileError(error)}\n`);
    return 1;
  }
  let status = 0;
  const runnerOf =
    ({ words }: Step) =>
    (own: Terminal) =>
      runCommand(
        words.map((word) => word.replaceAll(LAST_STATUS, String(status))),
        own,
      );
  for (let step; (step = steps.shift());) {
    let run = runnerOf(step);
    while (steps[0]?.joiner === '|') run = piped(run, runnerOf(steps[0]), steps.shift()!.words);
    if ((step.joiner === '&&' && status !== 0) || (step.joiner === '||' && status === 0)) continue;
    status = await run(terminal);
  }
  return status;
}

async function runCommand([name = '', ...args]: string[], terminal: Terminal): Promise<number> {
  if (name === 'exec') return runCommand(args, terminal);
  const command = COMMANDS.get(name);
  if (!command) {
    terminal.err(`${SHELL}: ${name}: inaccessible or not found\n`);
    return NOT_FOUND;
  }
  try {
    return (await command(args, terminal)) ?? 0;
  } catch (error) {
    terminal.err(error instanceof Refusal ? `${error.message}\n` : `${name}: ${describeFileError(error)}\n`);
    return error instanceof Refusal ? 255 : 1;
  }
}
