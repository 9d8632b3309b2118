import type { Duplex } from 'node:stream';
import { Channel, ChannelClosed, type Frame } from '../support/channel.js';
import { InfrastructureError } from '../support/errors.js';
import { within, withLimit } from '../support/wait.js';
import { javaObject, type JavaObject, type Request } from './handles.js';
import { BridgeRefusal, FixtureCrash, JavaException, type ThrownDescription } from './java-exception.js';
import { Listener } from './listener.js';
import { decodeValue, encodeValues, HANDLE } from './values.js';

const CALL_LIMIT_MS = 60_000;
const GONE =
  "That Java object ended with the fixture's process, which has crashed or been restarted since. " +
  'Make it again, or make it in beforeEach.';

/** Of every connection, so that a handle from an earlier process never names an object in a later one. */
let lastHandle = 0;

interface Reply {
  value?: unknown;
  thrown?: ThrownDescription;
  refused?: string;
  /** It came to a class or a probe that the user's config added. */
  isAdded?: boolean;
}

interface EventMessage {
  listener: number;
  name: string;
  args: unknown[];
  timeNanos: string;
  thread: string;
}

/** Says why the fixture's process with this id has stopped answering. */
export type ExplainLoss = (pid: number) => Promise<Error>;

/** Each runs as part of the caller's code, and may throw in place of the call's own ending. */
export interface CallHooks {
  before?: () => void;
  afterAdded?: (thrown?: JavaException) => void;
}

/** A connection to the fixture's bridge. */
export class Bridge {
  pid = 0;
  private readonly channel: Channel<EventMessage>;
  private readonly objects = new Map<number, JavaObject>();
  private readonly listeners = new Map<number, Listener>();
  /** The calls that have yet to return, for each open scope. */
  private readonly calls: Set<Promise<unknown>>[] = [];
  /** A caller has been told of it, or has brought it about. */
  private isLossKnown = false;
  private loss?: Promise<Error>;

  private constructor(
    stream: Duplex,
    private readonly explainLoss: ExplainLoss,
    private readonly hooks: CallHooks,
  ) {
    this.channel = new Channel(stream, (frame) => this.deliver(frame));
    void this.channel.closed.then(async () => {
      for (const listener of this.listeners.values())
        listener.fail(await this.whyLost(), () => (this.isLossKnown = true));
    });
  }

  static async connect(
    stream: Duplex,
    token: string,
    explainLoss: ExplainLoss,
    hooks: CallHooks = {},
  ): Promise<Bridge> {
    const bridge = new Bridge(stream, explainLoss, hooks);
    try {
      const { message } = await within(
        CALL_LIMIT_MS,
        "the fixture's greeting",
        bridge.channel.request<Reply>({ token }),
      );
      if (message.refused) throw new InfrastructureError(`The fixture refused the connection. ${message.refused}`);
      bridge.pid = Number(message.value);
      return bridge;
    } catch (error) {
      bridge.close();
      throw error;
    }
  }

  get isOpen(): boolean {
    return this.channel.isOpen;
  }

  readonly send = async ({ args = [], ...request }: Request): Promise<unknown> => {
    this.hooks.before?.();
    const { json, bytes } = encodeValues(args);
    const stuck = (): Error =>
      new Error(`Java did not return from ${(request.name ?? request.op) as string} within ${CALL_LIMIT_MS / 1000} s.`);
    let reply: Frame<Reply>;
    const call = this.channel.request<Reply>({ ...request, args: json }, bytes);
    const calls = this.calls.at(-1)?.add(call);
    try {
      reply = await withLimit(call, CALL_LIMIT_MS, stuck);
      calls?.delete(call);
    } catch (error) {
      if (!(error instanceof ChannelClosed)) throw error;
      this.isLossKnown = true;
      throw await this.whyLost();
    }
    const { value, thrown, refused, isAdded } = reply.message;
    if (refused !== undefined) throw new BridgeRefusal(refused);
    const exception = thrown && new JavaException(thrown);
    if (isAdded) this.hooks.afterAdded?.(exception);
    if (exception) throw exception;
    return this.decode(value, reply.bytes);
  };

  async listen<C>(interfaces: readonly string[], returns: Record<string, boolean>): Promise<Listener<C>> {
    const { [HANDLE]: id } = (await this.send({ op: 'listener', args: interfaces, returns })) as JavaObject;
    const listener = new Listener<C>(id);
    this.listeners.set(id, listener as Listener);
    return listener;
  }

  /** Opens a scope inside the last, and logs the text. With `keepsScreen`, its end leaves what the screen now holds. */
  async begin(text: string, keepsScreen: boolean): Promise<void> {
    await this.send({ op: 'begin', text, lastHandle, keepsScreen, thread: keepsScreen ? 'main' : 'worker' });
    this.calls.push(new Set());
  }

  /**
   * Releases every player, view and piece of memory that the innermost scope obtained, and ends their handles. Returns the
   * calls from that scope that may still be running.
   */
  async end(): Promise<Promise<unknown>[]> {
    const calls = this.calls.pop() ?? [];
    const kept = new Set((await this.send({ op: 'end' })) as number[]);
    for (const id of this.objects.keys()) {
      if (kept.has(id)) continue;
      this.listeners.get(id)?.fail(new Error('A listener was still being waited on after its check had ended.'));
      this.listeners.delete(id);
      this.objects.delete(id);
    }
    return [...calls];
  }

  /** From now on a call on one of its objects is a mistake of the caller's, and no news of a crash. */
  retire(): void {
    this.loss = Promise.resolve(new BridgeRefusal(GONE));
    for (const listener of this.listeners.values()) listener.fail(new BridgeRefusal(GONE));
    this.channel.close();
  }

  /** The crash that has closed the connection, if no call and no wait has run into it. */
  async unseenCrash(): Promise<FixtureCrash | undefined> {
    if (this.isOpen || this.isLossKnown) return undefined;
    this.isLossKnown = true;
    const loss = await this.whyLost();
    return loss instanceof FixtureCrash ? loss : undefined;
  }

  close(): void {
    this.loss ??= Promise.resolve(new InfrastructureError('The connection to the fixture has been closed.'));
    this.channel.close();
  }

  private whyLost(): Promise<Error> {
    return (this.loss ??= this.explainLoss(this.pid));
  }

  private deliver({ message: { listener, name, args, timeNanos, thread }, bytes }: Frame<EventMessage>): void {
    const event = { name, thread, args: this.decode(args, bytes) as unknown[], timeNanos: BigInt(timeNanos) };
    this.listeners.get(listener)?.receive(event);
  }

  /** One Java object is always one JavaScript object, so that `toBe` means what `==` does in Java. */
  private decode(json: unknown, bytes: Buffer): unknown {
    return decodeValue(json, bytes, (id, className) => {
      lastHandle = Math.max(lastHandle, id);
      if (!this.objects.has(id)) this.objects.set(id, javaObject(this.send, id, className));
      return this.listeners.get(id) ?? this.objects.get(id);
    });
  }
}
