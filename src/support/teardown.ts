import { messageOf } from './errors.js';

/** Undoes set-up in reverse. One step's failure does not stop the others. */
export class Teardown {
  private readonly steps: (() => unknown)[] = [];

  add(step: () => unknown): void {
    this.steps.push(step);
  }

  async run(): Promise<void> {
    for (let step = this.steps.pop(); step; step = this.steps.pop()) {
      try {
        await step();
      } catch (error) {
        console.error(`While cleaning up: ${messageOf(error)}`);
      }
    }
  }
}
