import type { ByteReader } from '../../../support/byte-reader.js';
import type { System } from '../system.js';

export interface Terminal {
  system: System;
  input: ByteReader;
  out: (data: string | Buffer) => void;
  err: (data: string | Buffer) => void;
  /** Its reader takes no more, so it need not make more. */
  wantedBytes?: number;
  /** Resolves when the adb client has gone. */
  hungUp: Promise<void>;
}

/** Returns the exit code; nothing means 0. An error is printed after the command's name, and gives exit code 1. */
export type Command = (args: string[], terminal: Terminal) => number | void | Promise<number | void>;

/** Wrong arguments to a system service, which prints only the message and gives exit code 255. */
export class Refusal extends Error {}

/** A command made of others, such as `pm` or `dumpsys`. */
export function subcommands(table: Record<string, Command>, unknown: (name: string) => string, code = 255): Command {
  return ([name = '', ...args], terminal) => {
    const command = Object.hasOwn(table, name) ? table[name] : undefined;
    if (command) return command(args, terminal);
    terminal.err(`${unknown(name)}\n`);
    return code;
  };
}

export function lines(texts: Iterable<string>): string {
  return [...texts].map((text) => `${text}\n`).join('');
}

/** The word after a flag. */
export function valueOf(args: string[], flag: string): string | undefined {
  return args.includes(flag) ? args[args.indexOf(flag) + 1] : undefined;
}

export function operands(args: string[]): string[] {
  return args.filter((arg) => !arg.startsWith('-'));
}
