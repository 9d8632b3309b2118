import { createHook } from 'node:async_hooks';
import { poll } from '../../support/wait.js';
import type { Scope } from './scopes.js';
import { currentStep } from './step.js';

/** For what a file's checks have left running, which may yet fail them. */
const LIMIT_MS = 5000;
const POLL_MS = 20;
/** An interval never ends, so it is waited for until just after its first turn. */
const TURN_MS = 50;
/** Node's names for a timer, a child process, a pipe and a socket. */
const KINDS = new Set(['Timeout', 'PROCESSWRAP', 'PIPEWRAP', 'TCPWRAP']);

/** The last three are a timer's. Node has no public way to ask when one is due, or whether it has run. */
interface Resource {
  hasRef(): boolean;
  _idleTimeout?: number;
  _destroyed?: boolean;
  _repeat?: number | null;
}

/** Knows which scope has started each of the things that would keep plain Mocha's process alive. */
export class Leftovers {
  private readonly resources = new Map<Resource, { scope: Scope; madeAt: number }>();

  constructor() {
    createHook({
      init: (_id, kind, _trigger, resource) => {
        const scope = KINDS.has(kind) && currentStep()?.scope;
        if (scope) this.resources.set(resource as Resource, { scope, madeAt: performance.now() });
      },
    }).enable();
  }

  forgetEnded(): void {
    for (const resource of this.resources.keys()) if (resource._destroyed) this.resources.delete(resource);
  }

  /** Waits for them to end, but not for a timer that is due after the limit. */
  async wait(matters: (scope: Scope) => boolean): Promise<void> {
    const deadline = performance.now() + LIMIT_MS;
    const isAnyLeft = (): boolean =>
      [...this.resources].some(([resource, { scope, madeAt }]) => {
        const dueAt = madeAt + (resource._idleTimeout ?? 0);
        const isSpent = resource._destroyed || (resource._repeat && performance.now() > dueAt + TURN_MS);
        return !isSpent && resource.hasRef() && dueAt <= deadline && matters(scope);
      });
    await poll(isAnyLeft, (isLeft) => !isLeft, LIMIT_MS, POLL_MS);
    this.resources.clear();
  }
}
