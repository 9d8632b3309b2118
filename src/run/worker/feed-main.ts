// The spec file that WebdriverIO loads. See feed.ts.
import { feedSpecs } from './feed.js';
import { currentWorker } from './worker.js';

const root = describe('', () => undefined).parent as Mocha.Suite;
root.suites.pop();
feedSpecs(root, currentWorker());
