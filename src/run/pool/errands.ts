import { deferred } from '../../support/wait.js';
import type { Order, Outcome, Samples } from '../protocol.js';

export interface Errand {
  /** With none, the next file of the station's own queue. */
  order?: Order;
  /** The latest result of the order's check. */
  result?: { outcome: Outcome; samples: Samples };
  end(): void;
}

/** A station's worker that is waiting to be told what to do. */
export interface Idler {
  /** Its queue is not done. */
  hasChecks: boolean;
}

/** Lets somebody other than the pool say when a station works, and at what. It outlives the station's shifts. */
export class Errands {
  isOver = false;
  /** Why the station was taken out of the run. */
  loss?: string;
  private readonly closing = deferred<void>();
  readonly closed = this.closing.promise;
  private idler?: Idler & { give(errand?: Errand): void };
  private change = deferred<void>();

  /** For a shift. Gives nothing once there is no more to do, or the shift has been dismissed. */
  take(idler: Idler, dismissed: AbortSignal): Promise<Errand | undefined> {
    if (this.isOver || dismissed.aborted) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      const withdraw = (): void => give();
      const give = (errand?: Errand): void => {
        dismissed.removeEventListener('abort', withdraw);
        this.idler = undefined;
        resolve(errand);
      };
      dismissed.addEventListener('abort', withdraw);
      this.idler = { ...idler, give };
      this.announce();
    });
  }

  /** Waits for a worker with nothing to do. Gives nothing if none will come. */
  async idle(): Promise<Idler | undefined> {
    while (!this.idler && !this.isOver) await this.change.promise;
    return this.idler;
  }

  /** Resolves when the worker is done with it, or has gone. */
  async send(order?: Order): Promise<Errand['result']> {
    while (!this.idler) if (!(await this.idle())) return undefined;
    const ended = deferred<void>();
    const errand: Errand = { order, end: ended.resolve };
    this.idler.give(errand);
    await ended.promise;
    return errand.result;
  }

  close(loss?: string): void {
    if (!this.isOver) this.loss = loss;
    this.isOver = true;
    this.idler?.give();
    this.closing.resolve();
    this.announce();
  }

  private announce(): void {
    this.change.resolve();
    this.change = deferred();
  }
}
