import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { findingsOf } from '../../src/regression/findings.js';
import { toEntry } from '../../src/regression/history/entry.js';
import { toJunit } from '../../src/report/junit.js';
import { toMarkdown } from '../../src/report/markdown.js';
import { formatSummary } from '../../src/report/summary.js';
import { around, checkRecord, metricRecord, runRecord } from '../support/records.js';

describe('the terminal, summary.md and junit.xml', () => {
  it('show flaky checks, retries and notes', () => {
    const after = (id, status) => checkRecord(id, 'passed', { attempts: [{ status, device: 'd', reason: 'why' }] });
    const run = runRecord([after('A-1', 'failed'), after('A-2', 'broken')], { notes: ['A dialog was dismissed.'] });
    const findings = findingsOf(run, '.');
    for (const text of [formatSummary(findings, false), toMarkdown(findings)]) {
      assert.match(text, /Flaky\W+A-1 passed in 2 tries; one failed on d: why\W+Retried\W+A-2 .* one was broken/);
      assert.match(text, /Notes\W+A dialog was dismissed/);
      assert.match(text, /2 passed \(1 flaky\)/);
    }
    assert.match(toJunit(run), /failures="0" errors="0".*<flakyFailure message="why".*<flakyError .*A dialog was/s);
  });

  it('never say a plain Passed with an inconclusive check, or with .only', () => {
    const passed = checkRecord('A-1', 'passed');
    const only = [{ file: 'a.spec.ts', leftOut: [] }];
    for (const run of [runRecord([passed, checkRecord('A-2', 'inconclusive')]), runRecord([passed], { only })]) {
      const findings = findingsOf(run, '.');
      assert.deepEqual(findings.verdict, { exitCode: 0, headline: 'Passed, with doubts' });
      assert.ok(formatSummary(findings, true).includes('\x1b[33mPassed, with doubts'));
      assert.match(toMarkdown(findings), /^## droidproof: Passed, with doubts/);
    }
  });

  it('list, of many metrics, only those that moved', () => {
    const runWith = (slow) =>
      runRecord([], {
        metrics: [slow, ...around(100, 30)].map((level, index) => metricRecord(around(level), { name: `m${index}` })),
      });
    const findings = findingsOf(runWith(200), '.', { smallestChanges: [], runs: [toEntry(runWith(100))] });
    assert.deepEqual(formatSummary(findings, false).match(/\bm\d+/g), ['m0']);
  });
});

describe('summary.md', () => {
  it('keeps markup, links and mentions as text', () => {
    const title = '<img src=x> [a](b) *c* `d` | @someone #12 https://example.com www.example.com :smile: $e$';
    const run = runRecord([checkRecord('A-1', 'failed', { title, reason: '```\n# out' })], {
      notes: ['# head', '1. one'],
    });
    const markdown = toMarkdown(findingsOf(run, '.'));
    const safe = String.raw`\<img src=x\> \[a\](b) \*c\* \`d\` \| @&#8203;someone #&#8203;12 https\://example.com www\.example.com \:smile: \$e\$`;
    assert.ok(markdown.includes(`- failed: A-1 ${safe}\n  \`\`\`\`text\n  \`\`\`\n  # out\n  \`\`\`\`\n`), markdown);
    assert.ok(markdown.includes('- \\# head\n- 1\\. one\n'));
  });

  it('fits a comment however much went wrong', () => {
    const long = `${'界'.repeat(5000)}\n`.repeat(20);
    const checks = Array.from({ length: 40 }, (_, index) =>
      checkRecord(`A-${index}`, 'failed', { title: long, reason: long }),
    );
    const markdown = toMarkdown(findingsOf(runRecord(checks), '.'));
    assert.ok(Buffer.byteLength(markdown) < 65_536);
    assert.match(markdown, /^## droidproof: Failed\n\n40 failed.*```\n\nThe rest is in index.html.\n$/s);
  });
});
