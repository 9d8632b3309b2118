import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { findingsOf } from '../../src/regression/findings.js';
import { indexReport } from '../../src/report/page/browser/report.js';
import { answerOf } from '../../src/report/page/browser/versus/answer.js';
import { contestsOf } from '../../src/report/page/browser/versus/sides.js';
import { assertAccessible, pageData, pageFolder, pageVisitor, textOf } from '../support/page.js';
import { MIXED_METRICS, versusRecord } from '../support/two-sides.js';

const visit = await pageVisitor();
const { prepare, copy, seek, restless } = MIXED_METRICS;
const OF_HISTORY = /earlier|since|history|newly|before|trend/i;

/** The left and right of a metric's band and of its interval. */
const spansOf = (page, name) =>
  page
    .locator('.contest', { hasText: name })
    .locator('.band, .range')
    .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));

describe('the page of a versus run', () => {
  it('leads with the answer, and shows each interval against the band', () => {
    const run = versusRecord(MIXED_METRICS, {
      'A-1': ['passed', 'passed'],
      'A-2': ['passed', 'failed'],
      'A-3': ['failed', 'failed'],
    });
    const folder = pageFolder(run);
    return visit(folder, async (page) => {
      assert.equal(await textOf(page, 'h1'), 'The candidate is worse in some ways, and faster in others');
      assert.match(
        await textOf(page, '.verdict'),
        /Metrics: 1 slower, 1 faster, 2 undecided, 2 the same\. Checks: 1 differs, 1 fails on both sides\..* fails A-2 .* passed on the base slower prepare \+\d+.* 90% interval, from 8 pairs of processes not measured lost .* only the base measured it faster copy .* droidproof versus host-api37 host-api37 --time-limit 120 /,
      );
      assert.equal(await textOf(page, 'main > section > h2'), 'Metrics');
      assert.doesNotMatch(await textOf(page, 'main'), OF_HISTORY);
      assert.match(await textOf(page, '.failure .command'), /versus host-api37 host-api37 --grep '\^A-2\$'/);

      // The band is 15% to each side of the base.
      const [band, range] = await spansOf(page, 'prepare');
      const { low, high } = findingsOf(run, folder).comparison.metrics[0].change;
      const shareAt = (x) => (0.3 * (x - band.left)) / band.width - 0.15;
      assert.ok(Math.abs(shareAt(range.left) - low) + Math.abs(shareAt(range.right) - high) < 0.01);
      const [sameBand, same] = await spansOf(page, 'seek');
      assert.ok(sameBand.left < same.left && same.right < sameBand.right);
      assert.match(await textOf(page, '.contest:has-text("copy") .ends'), /← slower ±15% faster →/);
      assert.match(await textOf(page, '.contest:has-text("dropped") .ends'), /← better ±1 frame worse →/);
      await assertAccessible(page);

      await page.setViewportSize({ width: 360, height: 740 });
      await page.locator('.changes a', { hasText: 'prepare' }).press('Enter');
      await page.locator('dialog .u-over').hover({ position: { x: 40, y: 50 } });
      assert.match(await textOf(page, 'dialog .reading'), /ms: [1-9]\d* on the base, 0 on the candidate$/);
      assert.match(await textOf(page, 'dialog table'), /Base 320 9\.\d+ ms .* Candidate 320 1\d\.\d ms/);
      assert.doesNotMatch(await textOf(page, 'dialog'), OF_HISTORY);
    });
  });

  it('puts what looks worse ahead of the other undecided metrics', () => {
    const changes = [
      { name: 'slower', verdict: 'regressed' },
      { name: 'open', verdict: 'inconclusive' },
      { name: 'suspect', verdict: 'inconclusive', apparent: 'regressed' },
    ];
    const names = contestsOf({ comparison: { metrics: changes }, metrics: [] }).map(({ change }) => change.name);
    assert.deepEqual(names, ['slower', 'suspect', 'open']);
  });

  it('is green only when all is decided and nothing is worse', () => {
    const answer = (...parts) => {
      const data = pageData(pageFolder(versusRecord(...parts)));
      const { look, headline } = answerOf(indexReport(data), data.run.versus);
      return `${look}: ${headline}`;
    };
    assert.deepEqual(
      [
        answer({ prepare, seek }),
        answer({ copy, seek }),
        answer({ seek }),
        answer({ seek, restless }),
        answer({ restless }),
        answer({ restless }, undefined, { strict: true }),
        answer({ seek }, undefined, { complete: false }),
      ],
      [
        'failed: The candidate is slower',
        'passed: The candidate is faster',
        'passed: No difference of over 15%',
        'inconclusive: No difference found, with doubts',
        'inconclusive: Undecided',
        'failed: Undecided',
        'broken: Incomplete',
      ],
    );
  });
});
