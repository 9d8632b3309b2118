import { type CheckRecord, DIFFERENCE_TYPE } from '../../record/run-record.js';
import { REGRESSIONS } from '../test-cases.js';

const FAILURES = ['Product', 'Picture', 'Frames', 'Regression'] as const;

/** Allure sorts only by status and text, so a failure's trace ends with its category. */
export const CATEGORIES = [
  ...FAILURES.map((name) => ({ name, matchedStatuses: ['failed'], traceRegex: `(?s).*\\nCategory: ${name}` })),
  { name: 'Infrastructure', matchedStatuses: ['broken'] },
  { name: 'Inconclusive', matchedStatuses: ['unknown'] },
  { name: 'Skipped on this device', matchedStatuses: ['skipped'] },
];

export function traceWithCategory(check: CheckRecord): string | undefined {
  return check.status === 'failed' ? `${check.trace ?? ''}\nCategory: ${categoryOf(check)}` : check.trace;
}

function categoryOf({ suite, title, reason = '', attachments = [] }: CheckRecord): (typeof FAILURES)[number] {
  const [firstLine = ''] = reason.split('\n');
  if (suite?.[0] === REGRESSIONS) return 'Regression';
  if (attachments.some(({ type }) => type === DIFFERENCE_TYPE) || /\bbaseline\b/.test(firstLine)) return 'Picture';
  return /\b(frames?|jank\w*)\b/i.test(`${suite?.join(' ')} ${title} ${firstLine}`) ? 'Frames' : 'Product';
}
