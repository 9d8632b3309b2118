import { EventEmitter } from 'node:events';
import type { Options } from '@wdio/types';
import { printable } from '../../support/text.js';
import type { Target } from '../protocol.js';

/** Calls back if the session cannot be opened. WebdriverIO tells only its reporters why. */
export function onSessionRefused(config: Options.Testrunner, tell: (error: string) => Promise<void>): void {
  class RefusalListener extends EventEmitter {
    isSynchronised = true;

    constructor() {
      super();
      this.on('runner:end', ({ error }: { error?: string }) => {
        if (error === undefined) return;
        this.isSynchronised = false;
        void tell(error).finally(() => (this.isSynchronised = true));
      });
    }
  }
  config.reporters = [...(config.reporters ?? []), RefusalListener];
}

/** The cause on one line, and a remedy on the next. */
export function describeRefusal(error: string, target: Target, hostname: string, env = process.env): string {
  const cause = printable(error)
    .replace(/^(Failed to create a session:|WebDriverError:|\s)+/, '')
    .replace(/\s+/g, ' ');
  return `Appium could not open a session: ${cause}\n${remedyFor(target, hostname, env)}`;
}

function remedyFor(target: Target, hostname: string, env: NodeJS.ProcessEnv): string {
  const proxy = ['HTTP_PROXY', 'HTTPS_PROXY'].find((name) => env[name]);
  // WebdriverIO's own rule.
  const isExempt = env.NO_PROXY?.split(/[\s,;]+/).some((ending) => ending && hostname.endsWith(ending));
  const viaProxy = proxy && !isExempt;
  if ('device' in target) {
    return viaProxy
      ? `${proxy} sends requests for this machine's Appium to a proxy. Add ${hostname} to NO_PROXY.`
      : "Run droidproof doctor, and check that the device is unlocked and in no other session. Appium's own account is in logs/appium.log.";
  }
  const route = viaProxy ? ` It is reached through ${proxy}, unless NO_PROXY has ${hostname}.` : '';
  return `Check that the farm has a free device of that name and version, and that your account may use it.${route}`;
}
