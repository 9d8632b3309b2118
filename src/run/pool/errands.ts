import { Changes } from '../../support/changes.js';
import type { Order } from '../protocol.js';
import { Errand } from './errand.js';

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
  private idler?: Idler & { give(errand?: Errand): void };
  private readonly changes = new Changes();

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
      this.changes.announce();
    });
  }

  /** Waits for a worker with nothing to do. Gives nothing if none will come. */
  async idle(): Promise<Idler | undefined> {
    await this.changes.until(() => this.idler !== undefined || this.isOver);
    return this.idler;
  }

  /** Resolves when the worker has come to a break in it, is done with it, or has gone. */
  async send(order?: Order): Promise<Errand | undefined> {
    while (!this.idler) if (!(await this.idle()) && this.isOver) return undefined;
    const errand = new Errand(order);
    this.idler.give(errand);
    await errand.rested();
    return errand;
  }

  close(loss?: string): void {
    if (!this.isOver) this.loss = loss;
    this.isOver = true;
    this.idler?.give();
    this.changes.announce();
  }

  closed(): Promise<void> {
    return this.changes.until(() => this.isOver);
  }
}
