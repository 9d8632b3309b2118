import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import * as highlights from '../../src/report/page/browser/overview/highlights.js';
import { areaNamer, groupChecks } from '../../src/report/page/browser/sections/check-groups.js';
import { checkRecord } from '../support/records.js';

/** Each place is a file, a suite, and a status if it is not `passed`. */
function outlineOf(...places) {
  const rows = places.map(([file, suite, status = 'passed'], index) => [
    checkRecord(`A-${index}`, status, { file, suite: suite && [suite] }),
  ]);
  return groupChecks(rows, areaNamer(rows)).map(({ name, suites }) =>
    suites ? `${name}: ${suites.map((suite) => suite.name).join(', ')}` : name,
  );
}

describe("the page's groups of checks", () => {
  it("are the specs' folders, as their suites spell them, with problems first", () => {
    const outline = outlineOf(
      ['node_modules/droidproof/specs/media-player/a.spec.ts', 'MIDI'],
      ['specs/media-player/b.spec.ts', 'MediaPlayer.create'],
      ['src/sign_in/__tests__/a.ts', 'A password'],
      ['src/sign_in/__tests__/b.ts', 'A passkey', 'failed'],
      ['../specs/example.spec.ts', 'Mine'],
      [undefined, undefined],
    );
    assert.deepEqual(outline, [
      'Sign in: A passkey, A password',
      'MediaPlayer: MIDI, MediaPlayer.create',
      'Other specs: Mine, Checks',
    ]);
  });

  it('are only suites where folders would tell nothing more', () => {
    assert.deepEqual(outlineOf(['specs/a.ts', 'A'], ['specs/b.ts', 'B', 'broken']), ['B', 'A']);
    assert.deepEqual(outlineOf(['one/a.ts', 'A'], ['two/b.ts', 'B']), ['A', 'B']);
    assert.deepEqual(outlineOf([undefined, undefined]), ['Checks']);
  });
});

describe("the page's frames and pictures", () => {
  const check = (id, status, attachments, more = {}) => checkRecord(id, status, { attachments, ...more });
  const video = (name, dropped) => ({
    kind: 'video',
    name,
    strip: { frames: 10, dropped, torn: [], repeated: [], outOfOrder: [] },
  });
  const frames = (...all) => ({
    kind: 'frames',
    timeline: { frames: all.map(([totalMs, budgetMs]) => ({ totalMs, budgetMs })) },
  });
  const picture = (name, bytes) => ({ kind: 'picture', name, bytes });

  it("show each check's worst playback, and problems before all others", () => {
    const { playbacks } = highlights.highlightsOf([
      check('A', 'passed', [video('none', [])]),
      check('B', 'passed', [video('one', [1]), video('two', [1, 2])]),
      check('B', 'passed', [video('three', [1, 2, 3])], { profile: 'other' }),
      check('C', 'failed', [video('failed', [])]),
    ]);
    assert.deepEqual(
      highlights.worstPlaybacks(playbacks).map(({ name }) => name),
      ['failed', 'three', 'none'],
    );
  });

  it("do not take a window's first frame for the slowest", () => {
    const { timelines } = highlights.highlightsOf([
      check('A', 'passed', [frames([900], [5, 16], [20, 16])]),
      check('B', 'passed', [frames([30], [40]), frames()]),
    ]);
    assert.deepEqual(
      highlights.slowestTimelines(timelines).map(({ slowest }) => slowest.totalMs),
      [40, 20],
    );
  });

  it('have what did not match, and then unlike pictures of each suite in turn, but no chart', () => {
    const [first, second] = [{ suite: ['first'] }, { suite: ['second'] }];
    const { captures } = highlights.highlightsOf([
      check('A', 'passed', [picture('plain', 10), picture('rich', 90)], first),
      check('B', 'passed', [picture('next', 80)], first),
      check('C', 'passed', [picture('the same', 80)], second),
      check('D', 'passed', [picture('other suite', 20)], second),
      check('E', 'passed', [picture('chart', 99), { kind: 'buffering', name: 'chart' }]),
      check('F', 'failed', [picture('matched', 50), { kind: 'difference', name: 'wrong', actual: 'a.png' }]),
    ]);
    assert.deepEqual(
      highlights.variedCaptures(captures).map(({ name }) => name),
      ['wrong', 'rich', 'other suite', 'next'],
    );
  });
});
