import { attach, gridPicture } from 'droidproof';

// Each title starts with the status that the record must have.
const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const picture = gridPicture(4, 4, 2, [0xffff0000, 0xff0000ff]);

it('leaves no record, and may drop a promise', () => void Promise.reject(new Error('its own business')));

describe('with a picture in beforeEach', () => {
  beforeEach(() => expect(browser).toMatchPicture(picture));

  it('O-1 failed: overruns, and goes on', async function () {
    this.timeout(50);
    await wait(200);
    await attach('leftover', 'text');
  });
  it('O-2 failed: throws after that', () => wait(400).then(() => Promise.reject(new Error('a real failure'))));
  it('O-3 failed: throws during the next', () => void setTimeout(() => expect(1).toBe(2), 100));
  it('O-4 passed: untouched', () => wait(300));
  it('O-5 failed: forgets await', () => void expect(browser).toMatchPicture(picture));
  it('O-6 failed: is soft', () => void expect.soft(1).toBe(2));

  it('O-10 failed: has a twin', () => expect(1).toBe(2));
  it('O-10 failed: has a twin', () => expect(2).toBe(3));

  let tries = 0;
  it('O-7 passed: on the second try', function () {
    this.retries(1);
    expect(++tries).toBe(2);
  });

  describe('and a failing after', () => {
    after(() => Promise.reject(new Error('clean-up broke')));
    it('O-8 failed: by the hook', () => undefined);
  });
});

describe('with a failing before', () => {
  before(() => expect(browser).not.toMatchPicture('absent.png'));
  it('O-9 broken: never run', () => undefined);
});
