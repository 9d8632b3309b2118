import { type CheckRecord, DIFFERENCE_TYPE, failsRun } from '../../record/run-record.js';
import { KNOWN_FAILURE } from '../known-wording.js';
import { KNOWN_BUT_PASSING, REGRESSIONS } from '../test-cases.js';

const FAILURES = ['Product', 'Picture', 'Frames', 'Regression', KNOWN_BUT_PASSING] as const;

/** Allure sorts only by status and text, so a failure's trace ends with its category. */
export const CATEGORIES = [
  ...FAILURES.map((name) => ({ name, matchedStatuses: ['failed'], traceRegex: `(?s).*\\nCategory: ${name}` })),
  { name: 'Infrastructure', matchedStatuses: ['broken'] },
  { name: 'Inconclusive', matchedStatuses: ['unknown'] },
  { name: 'Known failures', matchedStatuses: ['skipped'], messageRegex: `(?s)${KNOWN_FAILURE}: .*` },
  { name: 'Skipped on this device', matchedStatuses: ['skipped'], messageRegex: `(?s)(?!${KNOWN_FAILURE}: ).*` },
];

export function traceWithCategory(check: CheckRecord): string | undefined {
  return failsRun(check) ? `${check.trace ?? ''}\nCategory: ${categoryOf(check)}` : check.trace;
}

function categoryOf({ suite, title, reason = '', attachments = [] }: CheckRecord): (typeof FAILURES)[number] {
  const [firstLine = ''] = reason.split('\n');
  if (suite?.[0] === REGRESSIONS) return 'Regression';
  if (suite?.[0] === KNOWN_BUT_PASSING) return KNOWN_BUT_PASSING;
  if (attachments.some(({ type }) => type === DIFFERENCE_TYPE) || /\bbaseline\b/.test(firstLine)) return 'Picture';
  return /\b(frames?|jank\w*)\b/i.test(`${suite?.join(' ')} ${title} ${firstLine}`) ? 'Frames' : 'Product';
}
