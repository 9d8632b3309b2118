// What a WebdriverIO config imports.

// A project that imports only a service still gets the matchers' types.
export type {} from './spec/matchers.js';
export type { OwnAppOptions } from './wdio/own-app/options.js';
export { OwnAppService } from './wdio/own-app-service.js';
export { DroidproofService, type ServiceOptions } from './wdio/service.js';
