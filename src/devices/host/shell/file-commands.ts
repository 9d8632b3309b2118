import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { isFile } from '../../../support/files.js';
import { describeFileError } from '../device-files.js';
import { type Command, lines, operands, type Terminal } from './command.js';

/** Runs for each path, and names the path in an error. */
function eachPath(act: (path: string, flags: string, terminal: Terminal) => void): Command {
  return (args, terminal) => {
    const flags = args.filter((arg) => arg.startsWith('-')).join('');
    const paths = operands(args);
    for (const path of paths.length > 0 ? paths : ['.']) {
      try {
        act(path, flags, terminal);
      } catch (cause) {
        throw new Error(`${path}: ${describeFileError(cause)}`, { cause });
      }
    }
  };
}

const test: Command = ([flag = '', path = ''], { system }) => {
  const hostPath = system.files.toHostPath(path);
  const answers: Record<string, boolean> = {
    '-e': existsSync(hostPath),
    '-f': isFile(hostPath),
    '-d': existsSync(hostPath) && !isFile(hostPath),
  };
  if (!Object.hasOwn(answers, flag)) throw new Error(`${flag}: unknown operand`);
  return answers[flag] ? 0 : 1;
};

export const fileCommands: Record<string, Command> = {
  test,
  '[': test,
  cat: eachPath((path, _, { system, out }) => out(readFileSync(system.files.toHostPath(path)))),
  ls: eachPath((path, _, { system, out }) => {
    const hostPath = system.files.toHostPath(path);
    out(lines(isFile(hostPath) ? [path] : readdirSync(hostPath).sort()));
  }),
  mkdir: eachPath((path, flags, { system }) => {
    mkdirSync(system.files.toWritableHostPath(path), { recursive: flags.includes('p') });
  }),
  rm: eachPath((path, flags, { system }) => {
    rmSync(system.files.toWritableHostPath(path), { force: flags.includes('f'), recursive: /r/i.test(flags) });
  }),
};
