// What a WebdriverIO config imports.

export { DroidproofService, type ServiceOptions } from './run/service.js';
