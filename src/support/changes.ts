import { deferred } from './wait.js';

/** Lets some wait for a state that others bring about. */
export class Changes {
  private next = deferred<void>();

  async until(holds: () => boolean): Promise<void> {
    while (!holds()) await this.next.promise;
  }

  announce(): void {
    this.next.resolve();
    this.next = deferred();
  }
}
