import { cpus } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { sum } from '../measure/statistics.js';
import { runProgram } from '../support/child.js';
import type { Commit, Machine } from '../record/run-record.js';

const LOAD_WINDOW_MS = 300;
/** GitHub Actions, GitLab, CircleCI, Buildkite, Azure Pipelines and Jenkins. */
const SHA_VARIABLES = [
  'GITHUB_SHA',
  'CI_COMMIT_SHA',
  'CIRCLE_SHA1',
  'BUILDKITE_COMMIT',
  'BUILD_SOURCEVERSION',
  'GIT_COMMIT',
];
const BRANCH_VARIABLES = [
  ...['GITHUB_HEAD_REF', 'GITHUB_REF_NAME', 'CI_COMMIT_REF_NAME', 'CIRCLE_BRANCH', 'BUILDKITE_BRANCH'],
  ...['BUILD_SOURCEBRANCHNAME', 'GIT_BRANCH'],
];

/** The same text for the same choice of checks. Undefined for a whole run. */
export function describeSelection(grep: RegExp | undefined, specs: readonly string[] = []): string | undefined {
  const flags = [...(grep ? [`--grep ${grep.source}`] : []), ...specs.toSorted().map((spec) => `--spec ${spec}`)];
  return flags.join(' ') || undefined;
}

/** From git, or else from CI's variables, which also know the branch of a detached checkout. */
export async function currentCommit(cwd = '.', env = process.env): Promise<Commit | undefined> {
  const args = ['--no-optional-locks', 'status', '--porcelain=v2', '--branch', '--untracked-files=no'];
  const status = await runProgram('git', args, { cwd, limitMs: 10_000 }).catch(() => '');
  const firstOf = (names: string[]): string | undefined => names.map((name) => env[name]).find(Boolean);
  const sha = /^# branch\.oid (\w+)/m.exec(status)?.[1] ?? firstOf(SHA_VARIABLES);
  const branch = /^# branch\.head (?!\(detached\))(\S+)/m.exec(status)?.[1] ?? firstOf(BRANCH_VARIABLES);
  return sha ? { sha, ...(branch && { branch }), ...(/^[12u] /m.test(status) && { dirty: true }) } : undefined;
}

/** To be called when the run's own processes have ended, so that the load is that of other programs. */
export async function currentMachine(): Promise<Machine | undefined> {
  const ticks = (): [busy: number, idle: number] => [
    sum(cpus().map(({ times }) => times.user + times.nice + times.sys + times.irq)),
    sum(cpus().map(({ times }) => times.idle)),
  ];
  const [cores, before] = [cpus(), ticks()];
  await sleep(LOAD_WINDOW_MS);
  const [busy = 0, idle = 0] = ticks().map((count, index) => count - before[index]!);
  if (!cores[0] || busy + idle <= 0) return undefined;
  return { processor: `${cores.length} x ${cores[0].model.trim()}`, load: Number((busy / (busy + idle)).toFixed(2)) };
}
