import { createHook } from 'node:async_hooks';
import { poll } from '../../support/wait.js';
import type { Scope } from './scopes.js';
import { currentStep } from './step.js';

/** For the timers that a file's checks have left, which may yet fail them. */
const TIMERS_LIMIT_MS = 5000;
/** An interval never ends, so it is waited for until just after its first turn. */
const TURN_MS = 50;

/** Node has no public way to ask when a timer is due, or whether it has run. */
type Timer = NodeJS.Timeout & { _idleTimeout: number; _destroyed: boolean; _repeat: number | null };

/** Knows which scope has set each timer. */
export class LeftTimers {
  private readonly timers = new Map<Timer, { scope: Scope; setAt: number }>();

  constructor() {
    createHook({
      init: (_id, type, _trigger, timer) => {
        const scope = type === 'Timeout' && currentStep()?.scope;
        if (scope) this.timers.set(timer as Timer, { scope, setAt: performance.now() });
      },
    }).enable();
  }

  forgetEnded(): void {
    for (const timer of this.timers.keys()) if (timer._destroyed) this.timers.delete(timer);
  }

  /** Waits for those that would keep plain Mocha's process alive, and are due within the limit. */
  async wait(matters: (scope: Scope) => boolean): Promise<void> {
    const deadline = performance.now() + TIMERS_LIMIT_MS;
    const isAnyDue = (): boolean =>
      [...this.timers].some(([timer, { scope, setAt }]) => {
        const dueAt = setAt + timer._idleTimeout;
        const isSpent = timer._destroyed || (timer._repeat !== null && performance.now() > dueAt + TURN_MS);
        return !isSpent && timer.hasRef() && dueAt <= deadline && matters(scope);
      });
    await poll(isAnyDue, (is) => !is, TIMERS_LIMIT_MS, 10);
    this.timers.clear();
  }
}
