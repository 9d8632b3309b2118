import { DroidproofService } from 'droidproof/wdio';
import { config as usual } from '../../wdio.conf.js';

export const config = { ...usual, services: [[DroidproofService, { devices: ['host'], out: process.env.TEST_OUT }]] };
