import type { Options } from '@wdio/types';
import { within } from '../../support/wait.js';
import type { Scope } from '../mocha/scopes.js';
import { currentStep } from '../mocha/step.js';

const DRAIN_LIMIT_MS = 30_000;

/** Watches the commands that specs send to Appium, and refuses those of a check that has ended. */
export class SessionTraffic {
  wasUsed = false;
  private unanswered = 0;

  constructor(config: Options.Testrunner, onCommand: (scope: Scope) => void) {
    const { transformRequest, transformResponse } = config;
    config.transformRequest = (request) => {
      const step = currentStep();
      step?.requireOpen();
      if (step) {
        this.wasUsed = true;
        this.unanswered++;
        onCommand(step.scope);
      }
      return transformRequest?.(request) ?? request;
    };
    config.transformResponse = (response, request) => {
      if (currentStep()) this.unanswered = Math.max(0, this.unanswered - 1);
      return transformResponse?.(response, request) ?? response;
    };
  }

  /** Appium takes a session's commands in turn, so once it has answered a new one, no tap is still on its way. */
  async drain(): Promise<void> {
    if (this.unanswered > 0) await within(DRAIN_LIMIT_MS, 'Appium', browser.getSettings()).catch(() => undefined);
    this.unanswered = 0;
  }
}
