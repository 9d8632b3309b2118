import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { basename } from 'node:path';
import { batchArguments, isBatchFile } from './batch-file.js';
import { InfrastructureError } from './errors.js';
import { javaLocale } from './java-locale.js';
import { killMarked, killTree, MARK_VARIABLE } from './kill-tree.js';
import { reapOnDeath } from './reaper.js';
import { within } from './wait.js';

const TAIL_CHARACTERS = 4000;
const GRACE_MS = 3000;

export interface ChildOptions {
  cwd?: string;
  /** Added to this process's environment. */
  env?: NodeJS.ProcessEnv;
  /** Receives everything that the child prints. */
  logFile?: string;
  /** For a program whose helpers leave its process group: they too end when it does. */
  hasHelpers?: boolean;
}

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
}

const running = new Set<Child>();

/** A child in a process group of its own, which ends with us however we end. */
export class Child {
  readonly process: ChildProcessWithoutNullStreams;
  /** Never rejects: a program that could not start has no code, and the reason is in `tail`. */
  readonly exited: Promise<Exit>;
  private recentOutput = '';

  constructor(
    private readonly program: string,
    args: string[],
    { cwd, env, logFile, hasHelpers = false }: ChildOptions = {},
  ) {
    const detached = process.platform !== 'win32';
    const mark = hasHelpers ? randomUUID() : undefined;
    const marked = mark === undefined ? {} : { [MARK_VARIABLE]: mark };
    const options = {
      cwd,
      env: { ...process.env, ...javaLocale(program, env), ...env, ...marked },
      detached,
      windowsHide: true,
    };
    this.process = isBatchFile(program)
      ? spawn('cmd.exe', batchArguments(program, args), { ...options, windowsVerbatimArguments: true })
      : spawn(program, args, options);
    const { pid, stdin, stdout, stderr } = this.process;
    const forget = pid === undefined ? undefined : reapOnDeath({ pid, mark });
    const log = logFile ? createWriteStream(logFile, { flags: 'a' }).on('error', () => undefined) : undefined;
    const record = (chunk: Buffer | string): void => {
      log?.write(chunk);
      this.recentOutput = (this.recentOutput + chunk.toString()).slice(-TAIL_CHARACTERS);
    };
    stdout.on('data', record);
    stderr.on('data', record);
    stdin.on('error', () => undefined);
    running.add(this);
    this.process.on('error', (error) => record(error.message));
    this.process.on('exit', () => {
      if (pid !== undefined && detached) killTree(pid);
      if (mark !== undefined) killMarked(mark);
      // A grandchild that left the group may hold the pipes open.
      setTimeout(() => [stdout, stderr].forEach((stream) => stream.destroy()), 1000).unref();
    });
    this.exited = new Promise((resolve) => {
      this.process.on('close', (code, signal) => {
        running.delete(this);
        forget?.();
        log?.end();
        resolve({ code: pid === undefined ? null : code, signal });
      });
    });
  }

  get isRunning(): boolean {
    return running.has(this);
  }

  get tail(): string {
    return this.recentOutput.trim();
  }

  /** Asks the group to end, and kills it after a few seconds. */
  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
    const { pid } = this.process;
    if (pid === undefined || !this.isRunning) return;
    killTree(pid, signal);
    const timer = setTimeout(() => killTree(pid), GRACE_MS);
    await this.exited;
    clearTimeout(timer);
  }

  failure(what = `${basename(this.program)} failed`): InfrastructureError {
    return new InfrastructureError(`${what}${this.tail ? `:\n${this.tail}` : '.'}`);
  }
}

export interface ProgramOptions extends ChildOptions {
  limitMs?: number;
  /** All that it gets on standard input. */
  input?: string;
}

/** Runs a program to its end and returns its standard output. Any exit but 0 is an error that shows the output. */
export async function runProgram(
  program: string,
  args: string[],
  { limitMs = 120_000, input = '', ...options }: ProgramOptions = {},
): Promise<string> {
  const child = new Child(program, args, options);
  child.process.stdin.end(input);
  const chunks: Buffer[] = [];
  child.process.stdout.on('data', (chunk: Buffer) => chunks.push(chunk));
  try {
    const { code } = await within(limitMs, basename(program), child.exited);
    if (code !== 0) throw child.failure();
    return Buffer.concat(chunks).toString();
  } finally {
    await child.stop('SIGKILL');
  }
}

export async function killAllChildren(): Promise<void> {
  await Promise.all([...running].map((child) => child.stop('SIGKILL')));
}
