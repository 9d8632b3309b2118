import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../support/errors.js';
import { writeAtomically } from '../support/files.js';
import type { Progress } from '../support/progress.js';
import { printable } from '../support/text.js';
import { describeStamp } from './change-wording.js';
import type { Findings } from '../regression/findings.js';
import { sectionsOf } from './sections.js';
import { describeOutcome } from './wording.js';

/** A comment on GitHub holds 65,536 characters. */
const MOST_BYTES = 60_000;
const LONGEST_LINE = 300;
const MOST_DETAIL_LINES = 8;

/** Writes summary.md, and adds it to the job's summary under GitHub Actions. */
export function writeMarkdown(findings: Findings, progress: Progress): void {
  const markdown = toMarkdown(findings);
  writeAtomically(join(findings.folder, 'summary.md'), markdown);
  const jobSummary = process.env.GITHUB_STEP_SUMMARY;
  try {
    if (jobSummary) appendFileSync(jobSummary, `\n${markdown}`);
  } catch (error) {
    // A container may be given the variable without the file, which is no reason to fail a run.
    progress.warn(printable(`The job's summary could not be written: ${messageOf(error)}`));
  }
}

export function toMarkdown(findings: Findings): string {
  const { run, verdict } = findings;
  const shard = run.shard ? `, shard ${run.shard.index}/${run.shard.count}` : '';
  const blocks = [
    `## droidproof: ${verdict.headline}\n\n${describeOutcome(run)}. Run ${asText(describeStamp(run))}${shard}.\n`,
    ...sectionsOf(findings).flatMap(([label, entries]) => [`\n### ${label}\n\n`, ...entries.map(asItem)]),
  ];
  let bytes = 0;
  const fitting = blocks.filter((block) => (bytes += Buffer.byteLength(block)) <= MOST_BYTES);
  return `${fitting.join('')}${fitting.length < blocks.length ? '\nThe rest is in index.html.\n' : ''}`;
}

function asItem(entry: string): string {
  const [first = '', ...rest] = linesOf(entry);
  const detail = rest.slice(0, MOST_DETAIL_LINES).map((line) => shortened(line.replace(/^ {2}/, '')));
  const longestTicks = Math.max(2, ...(detail.join('').match(/`+/g) ?? []).map(({ length }) => length));
  const fence = '`'.repeat(longestTicks + 1);
  const block = detail.length > 0 ? [`${fence}text`, ...detail, fence].map((line) => `  ${line}\n`) : [];
  return `- ${asText(first)}\n${block.join('')}`;
}

/** No markup or link, and nothing that GitHub takes for a mention or an issue: a space of no width breaks those. */
function asText(text: string): string {
  return shortened(linesOf(text).join(' ').trim())
    .replace(/[\\`*_[\]<>|~&$]|^[-+=#]|(?<=^\d+)[.)]|:(?=\S)|(?<=www)\./gi, '\\$&')
    .replace(/[@#](?=\w)/g, '$&&#8203;');
}

function linesOf(text: string): string[] {
  return printable(text).split(/[\n\u2028\u2029]/);
}

function shortened(line: string): string {
  return line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE).replace(/\p{Cs}$/u, '')}…` : line;
}
