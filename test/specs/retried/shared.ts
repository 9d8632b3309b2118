export const keptIt = it;

afterEach(function () {
  expect(this.currentTest.title).not.toMatch(/imported hook/);
});
