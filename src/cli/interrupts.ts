/** Under `npm start` one Ctrl-C arrives twice: from the terminal, and passed on by npm. */
const ECHO_MS = 500;

export class Interrupted extends Error {
  override readonly name = 'Interrupted';

  constructor() {
    super('The run was interrupted.');
  }
}

/** Turns Ctrl-C, SIGTERM and SIGHUP into abort signals. */
export class Interrupts {
  happened = false;
  private controller = new AbortController();
  private lastAt = -Infinity;

  constructor() {
    for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => this.receive());
  }

  /** Fires at the next interrupt, so each stage of a command can be cut short in turn. */
  next(): AbortSignal {
    return this.controller.signal;
  }

  private receive(): void {
    if (performance.now() - this.lastAt < ECHO_MS) return;
    this.lastAt = performance.now();
    this.happened = true;
    const fired = this.controller;
    this.controller = new AbortController();
    fired.abort(new Interrupted());
  }
}
