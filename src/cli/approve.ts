import { readRun } from '../record/read-run.js';
import { type Approval, approveCandidate, candidatesOf } from '../run/approval.js';
import { ExitCode, InfrastructureError } from '../support/errors.js';
import { printable, printableJson } from '../support/text.js';

export interface ApproveFlags {
  grep?: RegExp;
  json?: boolean;
}

/** One picture that is refused does not hold up the others. */
export async function approve(folder: string, { grep, json }: ApproveFlags): Promise<ExitCode> {
  const run = readRun(folder);
  const candidates = candidatesOf(run, grep);
  if (candidates.length === 0) {
    const which = grep ? ` that matches --grep ${grep.source}` : '';
    throw new InfrastructureError(
      `Nothing to approve: ${folder} has no picture${which}. Only toMatchBaseline(name) in a spec takes one.`,
    );
  }
  const baselines: Approval[] = [];
  for (const candidate of candidates) baselines.push(await approveCandidate(candidate, run, folder));
  console.log(json ? printableJson({ baselines }) : printable(baselines.map(describeApproval).join('\n')));
  return baselines.some(({ result }) => result === 'refused') ? ExitCode.failed : ExitCode.passed;
}

function describeApproval({ profile, name, result, path, previous, reason }: Approval): string {
  const detail = reason
    ? `${name} on ${profile}. ${reason}`
    : `${path}${previous ? ` (the old one is ${previous})` : ''}`;
  return `${result.padEnd(10)}${detail}`;
}
