import { DOMImplementation, type Element, XMLSerializer } from '@xmldom/xmldom';
import { xmlSafe } from '../support/xml.js';
import type { Comparison } from '../regression/comparison.js';
import { type CheckRecord, countStatuses, type RunRecord, type Status } from '../record/run-record.js';
import { describeKnown } from './known-wording.js';
import { messageAsTest, statusAsTest, testCasesOf } from './test-cases.js';
import { describeAttempts, describeFocus, describeObservation, fullName } from './wording.js';

/** JUnit has no word for inconclusive; skipped is the one that is neither green nor red. */
const ELEMENTS: Partial<Record<Status, string>> = {
  failed: 'failure',
  broken: 'error',
  skipped: 'skipped',
  inconclusive: 'skipped',
};

/** One suite for each profile. */
export function toJunit(run: RunRecord, comparison?: Comparison): string {
  const document = new DOMImplementation().createDocument(null, '');
  const add = (parent: Pick<Element, 'appendChild'>, name: string, attributes: object = {}, text?: string): Element => {
    const element = document.createElement(name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, xmlSafe(String(value)));
    if (text) element.appendChild(document.createTextNode(xmlSafe(text)));
    parent.appendChild(element);
    return element;
  };

  const checks = testCasesOf(run, comparison);
  const notes = [...(run.only ?? []).map(describeFocus), ...(run.notes ?? [])];
  const root = add(document, 'testsuites', { name: `droidproof ${run.id}`, ...totals(checks) });
  for (const profile of new Set(checks.map((check) => check.profile))) {
    const ofProfile = checks.filter((check) => check.profile === profile);
    const suite = add(root, 'testsuite', {
      name: profile,
      timestamp: new Date(run.startedAt).toISOString().slice(0, 19),
      ...totals(ofProfile),
    });
    for (const check of ofProfile) {
      const classname = [profile, ...(check.suite ?? [])].join('.');
      const testcase = add(suite, 'testcase', { name: fullName(check), classname, time: seconds(check.durationMs) });
      const outcome = ELEMENTS[statusAsTest(check)];
      const message = `${check.status === 'inconclusive' ? 'Inconclusive: ' : ''}${messageAsTest(check) ?? ''}`;
      if (outcome) add(testcase, outcome, { message: message.split('\n')[0] }, check.trace ?? message);
      const { attempts = [], observations = [] } = check;
      for (const { status, reason = '', trace = reason } of attempts) {
        // Maven Surefire's words for another try. Readers that do not know them pass over them.
        const name = `${outcome ? 'rerun' : 'flaky'}${status === 'failed' ? 'Failure' : 'Error'}`;
        add(add(testcase, name, { message: reason.split('\n')[0], type: status }), 'stackTrace', {}, trace);
      }
      const tries = attempts.length > 0 ? [describeAttempts(check)] : [];
      const facts = [
        `evidence: ${check.evidence}`,
        describeKnown(check) ?? [],
        tries,
        observations.map(describeObservation),
      ];
      add(testcase, 'system-out', {}, facts.flat().join('\n'));
    }
    if (notes.length > 0 && suite === root.firstChild) add(suite, 'system-out', {}, notes.join('\n'));
  }
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(document)}\n`;
}

function totals(checks: CheckRecord[]): object {
  const counts = countStatuses(checks.map((check) => ({ ...check, status: statusAsTest(check) })));
  const time = seconds(checks.reduce((sum, check) => sum + check.durationMs, 0));
  return {
    tests: checks.length,
    failures: counts.failed,
    errors: counts.broken,
    skipped: counts.skipped + counts.inconclusive,
    time,
  };
}

function seconds(ms: number): string {
  return (ms / 1000).toFixed(3);
}
