import { DroidproofService } from 'droidproof/wdio';
import { config as usual } from '../../wdio.conf.js';

const options = { devices: ['host'], out: process.env.TEST_OUT, ...JSON.parse(process.env.TEST_OPTIONS ?? '{}') };

export const config = {
  ...usual,
  services: [[DroidproofService, options]],
  afterTest: ({ title }, _context, { passed }) => console.log(`afterTest heard: ${title.split(' ')[0]} ${passed}`),
};
