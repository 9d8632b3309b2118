import type { Duplex } from 'node:stream';
import { Channel, ChannelClosed, type Frame } from '../support/channel.js';
import { InfrastructureError } from '../support/errors.js';
import { within, withLimit } from '../support/wait.js';
import { javaObject, type JavaObject, type Request } from './handles.js';
import { BridgeRefusal, JavaException, type ThrownDescription } from './java-exception.js';
import { Listener } from './listener.js';
import { decodeValue, encodeValues, HANDLE } from './values.js';

const CALL_LIMIT_MS = 60_000;

interface Reply {
  value?: unknown;
  thrown?: ThrownDescription;
  refused?: string;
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

/** A connection to the fixture's bridge. */
export class Bridge {
  pid = 0;
  private readonly channel: Channel<EventMessage>;
  private readonly objects = new Map<number, JavaObject>();
  private readonly listeners = new Map<number, Listener>();
  private loss?: Promise<Error>;

  private constructor(
    stream: Duplex,
    private readonly explainLoss: ExplainLoss,
  ) {
    this.channel = new Channel(stream, (frame) => this.deliver(frame));
    void this.channel.closed.then(async () => {
      for (const listener of this.listeners.values()) listener.fail(await this.whyLost());
    });
  }

  static async connect(stream: Duplex, token: string, explainLoss: ExplainLoss): Promise<Bridge> {
    const bridge = new Bridge(stream, explainLoss);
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
    const { json, bytes } = encodeValues(args);
    const stuck = (): Error =>
      new Error(`Java did not return from ${(request.name ?? request.op) as string} within ${CALL_LIMIT_MS / 1000} s.`);
    let reply: Frame<Reply>;
    try {
      reply = await withLimit(this.channel.request<Reply>({ ...request, args: json }, bytes), CALL_LIMIT_MS, stuck);
    } catch (error) {
      throw error instanceof ChannelClosed ? await this.whyLost() : error;
    }
    const { value, thrown, refused } = reply.message;
    if (refused !== undefined) throw new BridgeRefusal(refused);
    if (thrown) throw new JavaException(thrown);
    return this.decode(value, reply.bytes);
  };

  async listen<C>(interfaces: readonly string[], returns: Record<string, boolean>): Promise<Listener<C>> {
    const { [HANDLE]: id } = (await this.send({ op: 'listener', interfaces, returns })) as JavaObject;
    const listener = new Listener<C>(id);
    this.listeners.set(id, listener as Listener);
    return listener;
  }

  /** Releases every player, view and piece of memory that the check obtained, and ends their handles. */
  async endCheck(): Promise<void> {
    this.listeners.clear();
    this.objects.clear();
    await this.send({ op: 'end' });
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
      if (!this.objects.has(id)) this.objects.set(id, javaObject(this.send, id, className));
      return this.listeners.get(id) ?? this.objects.get(id);
    });
  }
}
