import { Changes } from '../../support/changes.js';
import type { Break, Order, Outcome, Samples } from '../protocol.js';

/** One thing that a station's worker has been told to do. A check that samples in rounds does it a round at a time. */
export class Errand {
  /** The latest result of the order's check. */
  result?: { outcome: Outcome; samples: Samples };
  /** Its first failed try, which Mocha's own retries would hide. */
  failure?: Outcome;
  /** Where its check is waiting, if it is. */
  atBreak?: Break;
  private reply?: (goOn: boolean) => void;
  private hasEnded = false;
  private readonly changes = new Changes();

  /** With no order, it is the next file of the station's own queue. */
  constructor(readonly order?: Order) {}

  isFor(check: string): boolean {
    return this.order !== undefined && 'checks' in this.order && this.order.checks[0]?.id === check;
  }

  report(outcome: Outcome, samples: Samples): void {
    this.result = { outcome, samples };
    if (outcome.status === 'failed') this.failure ??= outcome;
  }

  /** For a shift. Resolves with whether the check is to do another round. */
  takeBreak(at: Break): Promise<boolean> {
    return new Promise((resolve) => {
      this.answer(false);
      [this.atBreak, this.reply] = [at, resolve];
      this.changes.announce();
    });
  }

  /** For a shift, whose worker is done with it or has gone. */
  end(): void {
    this.hasEnded = true;
    this.answer(false);
    this.changes.announce();
  }

  /** Resolves at its next break, or its end. */
  rested(): Promise<void> {
    return this.changes.until(() => this.hasEnded || this.atBreak !== undefined);
  }

  resume(goOn: boolean): Promise<void> {
    this.answer(goOn);
    return this.rested();
  }

  private answer(goOn: boolean): void {
    this.reply?.(goOn);
    this.atBreak = this.reply = undefined;
  }
}
