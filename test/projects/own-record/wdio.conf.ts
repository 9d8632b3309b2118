import { OwnAppService } from 'droidproof/wdio';

export const config = {
  hostname: '127.0.0.1',
  port: Number(process.env.TEST_PORT),
  capabilities: [{ platformName: 'Android' }],
  services: [[OwnAppService, { out: process.env.TEST_OUT }]],
  logLevel: 'error',
  autoXvfb: false,
};
