import { DroidproofService } from 'droidproof/wdio';

// `npm start` uses this file too. With `npx wdio run wdio.conf.ts`, choose devices in the service's options.
export const config: WebdriverIO.Config = {
  runner: 'local',
  framework: 'mocha',
  specs: ['./specs/**/*.spec.ts'],

  // The service starts the devices and Appium, and gives each worker a device, its ports and its capabilities.
  services: [[DroidproofService, { devices: [] /* such as ['emulator-5554'] or ['host:2'] */ }]],
  capabilities: [{ platformName: 'Android', 'appium:automationName': 'UiAutomator2' }],
  hostname: '127.0.0.1',

  // Every wait in a check has a shorter limit of its own. The service stretches this one for --iterations.
  mochaOpts: { ui: 'bdd', timeout: 180_000 },
  waitforTimeout: 15_000,
  waitforInterval: 100,
  connectionRetryCount: 0,

  // The service writes the reports.
  reporters: [],
  logLevel: 'warn',
  autoXvfb: false,
};
