import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { ExitCode } from '../../support/errors.js';
import { writeAtomically } from '../../support/files.js';
import type { Findings } from '../../regression/findings.js';
import type { Attachment, CheckRecord } from '../../record/run-record.js';
import type { MetricTrend } from '../../regression/trends.js';
import { describeCounts, EVIDENCE_MEANINGS } from '../wording.js';
import { AttachmentReader } from './attachment-reader.js';
import { toDocument } from './document.js';
import type { PageCheck, PageData } from './page-data.js';
import { type NamedTimeline, toTrace } from './trace.js';

const TRACE = 'frames.trace.json';

/** Writes index.html, and the trace of the run's frames and sound if it has any. */
export function writePage({ run, folder, verdict, comparison, trends }: Findings): void {
  const checks = withContents(run.checks, new AttachmentReader(folder));
  const timelines = checks.flatMap(timelinesOf);
  if (timelines.length > 0) writeAtomically(join(folder, TRACE), toTrace(timelines));
  else rmSync(join(folder, TRACE), { force: true });
  const { exitCode, headline } = verdict;
  const outcome = exitCode === ExitCode.passed ? 'passed' : exitCode === ExitCode.failed ? 'failed' : 'broken';
  const data: PageData = {
    run: { ...run, checks },
    verdict: { headline, outcome },
    comparison,
    trends: trends && { ...trends, metrics: trends.metrics.map(rounded) },
    evidenceMeanings: EVIDENCE_MEANINGS,
    trace: timelines.length > 0 ? TRACE : undefined,
  };
  writeAtomically(join(folder, 'index.html'), toDocument(data, describeCounts(run.checks)));
}

/** Checks that did not pass are read first, in case the page fills up. */
function withContents(checks: readonly CheckRecord[], reader: AttachmentReader): PageCheck[] {
  const read = (attachments?: Attachment[]): PageCheck['attachments'] => attachments?.map((each) => reader.read(each));
  const show = (check: CheckRecord): PageCheck => ({
    ...check,
    attachments: read(check.attachments),
    attempts: check.attempts?.map((attempt) => ({ ...attempt, attachments: read(attempt.attachments) })),
  });
  const first = checks.map((check) => (check.status === 'passed' ? undefined : show(check)));
  return checks.map((check, index) => first[index] ?? show(check));
}

/** The digits that no chart shows would be most of a long history's size. */
function rounded(trend: MetricTrend): MetricTrend {
  const round = (centre: number): number => {
    const scale = 10 ** Math.max(4 - Math.floor(Math.log10(Math.abs(centre))), 0);
    return Number.isFinite(scale) ? Math.round(centre * scale) / scale : centre;
  };
  return { ...trend, centres: trend.centres.map((centre) => centre && round(centre)) };
}

function timelinesOf({ id, profile, attachments = [] }: PageCheck): NamedTimeline[] {
  return attachments.flatMap((shown) =>
    shown.kind === 'frames' || shown.kind === 'sound'
      ? { name: `${id} on ${profile}: ${shown.name}`, ...shown.timeline }
      : [],
  );
}
