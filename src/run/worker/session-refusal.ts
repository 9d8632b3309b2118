import { EventEmitter } from 'node:events';
import type { Options } from '@wdio/types';
import { REFUSAL } from '../../devices/remote/back-off.js';
import { proxyFor } from '../../support/proxy.js';
import { printable } from '../../support/text.js';
import type { Target } from '../protocol.js';
import { serverOf } from './target.js';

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
export function describeRefusal(error: string, target: Target, env = process.env): string {
  const cause = printable(error)
    .replace(/^(Failed to create a session:|WebDriverError:|\s)+/, '')
    .replace(/\s+/g, ' ');
  return `${REFUSAL}: ${cause}\n${remedyFor(target, env)}`;
}

function remedyFor(target: Target, env: NodeJS.ProcessEnv): string {
  if ('device' in target) {
    return "Run droidproof doctor, and check that the device is unlocked and in no other session. Appium's own account is in logs/appium.log.";
  }
  const server = serverOf(target);
  const proxy = proxyFor(server, env);
  const route = proxy ? ` It is reached through ${proxy.variable}, unless NO_PROXY has ${server.hostname}.` : '';
  return `Check that the farm has a free device of that name and version, and that your account may use it.${route}`;
}
