import { keptIt } from './shared.js';

// Each check's title starts with the status that it must end with, under --retries 1.
const isFirstTry = (id) => (globalThis[id] = (globalThis[id] ?? 0) + 1) === 1;

describe('a suite that bails', function () {
  this.bail(true);
  it('R-4 passed: whatever failed in another file', () => undefined);
});

describe('an after that only both checks together offend', () => {
  let open = 0;
  after(() => expect(open).toBe(0));
  it('R-2 passed: leaves something open', () => void open++);
  it('R-3 failed: for good', () => undefined);
});

describe('a retry', () => {
  it('R-5 failed: compares the snapshot again', () => expect('new').toMatchSnapshot());

  it('R-6 passed: without the soft failure of the first try', () => {
    if (!isFirstTry('R-6')) return;
    expect.soft(1).toBe(2);
    throw new Error('once');
  });
});

describe('a module that another file has loaded', () => {
  keptIt('R-7 failed: by its imported hook', () => undefined);
});
