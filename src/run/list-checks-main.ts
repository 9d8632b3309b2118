// A process of its own: loads spec files as a worker would, without running them, and writes down their checks.
import { writeFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import Mocha from 'mocha';
import { messageOf } from '../support/errors.js';
import './load-typescript.js';
import { applyFocus, testsIn } from './mocha/focus.js';
import { prepareToLoad } from './mocha/spec-loading.js';
import type { ListedFile } from './plan.js';

const { files, output } = JSON.parse(await text(process.stdin)) as { files: string[]; output: string };
const listed: ListedFile[] = [];
for (const file of files) {
  const mocha = new Mocha();
  const entry: ListedFile = { file, tests: [] };
  try {
    prepareToLoad(mocha, file);
    await import(pathToFileURL(file).href);
    const tests = testsIn(mocha.suite);
    const leftOut = applyFocus(mocha.suite);
    entry.hasOnly = leftOut !== undefined;
    entry.tests = tests.map((test) => ({
      titles: test.titlePath(),
      pending: Boolean(test.isPending()),
      isLeftOut: leftOut?.includes(test),
    }));
  } catch (error) {
    entry.error = messageOf(error);
  }
  listed.push(entry);
}
writeFileSync(output, JSON.stringify(listed));
process.exit(0);
