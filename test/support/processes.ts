import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../src/support/package-root.js';
import { freePort } from '../../src/support/ports.js';
import { poll, waitUntil } from '../../src/support/wait.js';
import { folderWith } from './folders.js';

/** No test touches the user's adb server: every process that this file starts is pointed at a port of its own. */
export const adbPort = await freePort();
// Either would outrank that port.
delete process.env.ADB_SERVER_SOCKET;
delete process.env.ANDROID_ADB_SERVER_ADDRESS;

/** Starts a program with a mark in its environment, by which everything that it starts can be found. */
export function start(program, args, { env = {}, cwd = packageRoot } = {}) {
  const mark = randomUUID();
  // Libraries behave differently under CI, and a test must not pass only outside it.
  const ours = { CI: 'true', ANDROID_ADB_SERVER_PORT: String(adbPort), TEST_MARK: mark, NODE_TEST_CONTEXT: undefined };
  const child = spawn(program, args, { cwd, env: { ...process.env, ADB_EMU: '0', ...ours, ...env } });
  process.setMaxListeners(0).on('exit', () => child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '', bytes: [] };
  child.stdout.on('data', (chunk) => output.bytes.push(chunk) && (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  return {
    child,
    output,
    ended: once(child, 'close').then(([code]) => ({ code, ...output, bytes: Buffer.concat(output.bytes) })),
    descendants: () => marked(mark),
    /** Waits for it to print something. Set-up on a new machine may come first. */
    printed: (pattern) =>
      waitUntil(900_000, `${pattern}`, () => {
        if (pattern.test(output.stdout + output.stderr)) return true;
        if (child.exitCode !== null)
          throw new Error(`It ended without printing ${pattern}:\n${output.stdout}${output.stderr}`);
        return false;
      }),
  };
}

export const startDroidproof = (args, options) =>
  start(process.execPath, [join(packageRoot, 'bin/droidproof.js'), ...args], options);
export const droidproof = (args, options) => startDroidproof(args, options).ended;

export function readRunFolder(folder) {
  const file = join(folder, 'run.json');
  const run = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
  return { folder, run, check: (id) => run.checks.find((check) => check.id === id) };
}

export const newRunFolder = () => join(folderWith(), 'run');

/** Runs specs to the end, on a host device unless the arguments name one. */
export async function runSpecs(args, options) {
  const folder = newRunFolder();
  const device = args.includes('--device') ? [] : ['--device', 'host'];
  const started = startDroidproof(['run', '--out', folder, ...device, ...args], options);
  return { ...(await started.ended), ...readRunFolder(folder), leftovers: started.descendants() };
}

/** For a parent that was killed outright, whose processes are removed just after it. */
export const leftoversOf = (started) => poll(started.descendants, (found) => found.length === 0, 10_000);

/** The processes that have the mark in their environment. Windows shows no environment, so there it finds none. */
export function marked(mark) {
  if (process.platform === 'darwin') {
    const listing = execFileSync('ps', ['-xEww', '-o', 'pid=,command='], { encoding: 'utf8', maxBuffer: 2 ** 26 });
    const rows = [...listing.matchAll(/^ *(\d+) (.*)/gm)].filter(([row]) => row.includes(mark));
    // The environment follows the command. ps has this process's own, which may hold the mark.
    const found = rows.map(([, pid, line]) => ({ pid: Number(pid), command: line.replace(/ [A-Za-z_]\w*=.*/, '') }));
    return found.filter(({ command }) => !command.startsWith('ps '));
  }
  const pids = existsSync('/proc/self') ? readdirSync('/proc').filter((name) => /^\d+$/.test(name)) : [];
  return pids.flatMap((pid) => {
    try {
      if (!readFileSync(`/proc/${pid}/environ`, 'utf8').includes(mark)) return [];
      return [{ pid: Number(pid), command: readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ') }];
    } catch {
      return [];
    }
  });
}
