import { deferred, withLimit } from '../support/wait.js';
import { HANDLE } from './values.js';

const EVENT_LIMIT_MS = 15_000;

/** The arguments of each callback, by its name. */
export type Callbacks = Record<string, unknown[]>;

export interface JavaEvent<Args = unknown[]> {
  name: string;
  args: Args;
  /** On the device's monotonic clock. */
  timeNanos: bigint;
  /** `main`, or the thread's name. */
  thread: string;
}

export interface NextOptions<C, Args> {
  /** Passes over calls whose arguments do not satisfy it. */
  where?: Args extends unknown[] ? (...args: Args) => boolean : never;
  /** A callback after which there is no point in waiting. */
  unless?: keyof C & string;
  limitMs?: number;
}

/** A Java listener whose calls arrive here as events. Pass it wherever Java wants one of its interfaces. */
export class Listener<C = Callbacks> {
  readonly [HANDLE]: number;
  private readonly events: JavaEvent[] = [];
  private readonly taken = new Set<JavaEvent>();
  private failure?: { reason: Error; onTold?: () => void };
  private change = deferred<void>();

  constructor(id: number) {
    this[HANDLE] = id;
  }

  /** The name of each call so far, in order. */
  get names(): string[] {
    return this.events.map(({ name }) => name);
  }

  all<Name extends keyof C & string>(name: Name): JavaEvent<C[Name]>[] {
    return this.events.filter((event) => event.name === name) as JavaEvent<C[Name]>[];
  }

  /** The earliest call of that name that has not been returned before, waiting for it if need be. */
  async next<Name extends keyof C & string>(
    name: Name,
    { where, unless, limitMs = EVENT_LIMIT_MS }: NextOptions<C, C[Name]> = {},
  ): Promise<JavaEvent<C[Name]>> {
    const deadline = performance.now() + limitMs;
    const never = (why: string): Error => new Error(`${name} was not called${why}. Calls so far: ${this.describe()}.`);
    for (;;) {
      const event = this.all(name).find(
        (candidate) => !this.taken.has(candidate as JavaEvent) && (where?.(...(candidate.args as never)) ?? true),
      );
      if (event) {
        this.taken.add(event as JavaEvent);
        return event;
      }
      if (unless && this.all(unless).some((other) => !this.taken.has(other as JavaEvent)))
        throw never(`, but ${unless} was`);
      if (this.failure) {
        this.failure.onTold?.();
        throw this.failure.reason;
      }
      await withLimit(this.change.promise, deadline - performance.now(), () => never(` within ${limitMs / 1000} s`));
    }
  }

  /** @internal */
  receive(event: JavaEvent): void {
    this.events.push(event);
    this.change.resolve();
    this.change = deferred();
  }

  /** @internal No more events can come. */
  fail(reason: Error, onTold?: () => void): void {
    this.failure = { reason, onTold };
    this.change.resolve();
  }

  private describe(): string {
    const plain = (args: unknown[]): string =>
      args
        .filter((arg) => typeof arg !== 'object')
        .map(String)
        .join(', ');
    return (
      this.events
        .slice(-12)
        .map(({ name, args }) => `${name}(${plain(args)})`)
        .join(', ') || 'none'
    );
  }
}
