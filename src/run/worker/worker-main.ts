// A process of its own: one WebdriverIO worker, started by the run itself, which spares it WebdriverIO's launcher.
import { text } from 'node:stream/consumers';
import { ConfigParser } from '@wdio/config/node';
import Runner from '@wdio/runner';
import { SHIFT_CAPABILITY } from '../protocol.js';
import { FEED_SPEC } from './feed-file.js';

// Every import takes longer once tsx is there, so the large ones come first.
await Promise.all([
  import('@wdio/mocha-framework'),
  /* eslint-disable imports/direction -- Nothing of them is used here: the specs and the config will import them. */
  import('../../index.js'),
  import('../../wdio.js'),
  /* eslint-enable imports/direction */
  import('./worker.js'),
]);
await import('../load-typescript.js');
const [configFile = ''] = process.argv.slice(2);
const parser = new ConfigParser(configFile);
await parser.initialize();
const [capabilities] = parser.getCapabilities() as object[];
const address = await text(process.stdin);

// The runner tells its launcher of its progress, and there is none to hear it.
process.send = () => true;
process.env.WDIO_WORKER_ID = '0-0';
const runner = new Runner();
runner.on('error', (error) => console.error(error));
await runner.run({
  cid: process.env.WDIO_WORKER_ID,
  args: {},
  specs: [FEED_SPEC],
  caps: { ...capabilities, [SHIFT_CAPABILITY]: address } as WebdriverIO.Capabilities,
  configFile,
  retries: 0,
});
process.exit(0);
