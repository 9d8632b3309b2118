import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { pageVisitor, pictureWidths, textOf } from '../support/page.js';
import { runSpecs } from '../support/processes.js';

it('the page shows the dropped frames, timeline and picture of a real run with a fault', async () => {
  const choice = [
    '--device',
    'host-api37',
    '--fault',
    'drop-video-frames',
    '--spec',
    'specs/texture-view/video.spec.ts',
  ];
  const { folder } = await runSpecs([...choice, '--iterations', '1']);
  const visit = await pageVisitor();
  await visit(folder, async (page) => {
    assert.match(await textOf(page, '.verdict'), /Faults injected drop-video-frames/);
    assert.equal(
      await textOf(page, '.command code'),
      `npx --no-install droidproof run ${choice.join(' ')} --grep '^TV-32$'`,
    );
    assert.deepEqual(await pictureWidths(page, '.failure'), [1080]);
    await page.locator('.failure canvas').waitFor();
    const dropped = await page.locator('.strip .dropped').evaluateAll((cells) => cells.map(({ title }) => title));
    for (const frame of [4, 14, 24, 34, 44, 54]) assert.ok(dropped.includes(`Frame ${frame}: dropped`));
    assert.match(
      await textOf(page, '.overview'),
      new RegExp(`^Video frames \\d+ of \\d+ shown, ${dropped.length} dropped`),
    );
    const [, drawn] = /(\d+) frames, \d+ over budget/.exec(await textOf(page, '.failure'));
    const { traceEvents } = JSON.parse(readFileSync(join(folder, 'frames.trace.json'), 'utf8'));
    assert.equal(traceEvents.filter(({ args }) => args?.frame).length, Number(drawn));
  });
});
