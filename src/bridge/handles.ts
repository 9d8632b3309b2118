import { inspect } from 'node:util';
import { HANDLE } from './values.js';

export type Thread = 'main' | 'worker';

/** A Java object in the fixture. Its methods return promises. It ends with the check or suite that got it. */
export interface JavaObject<Name extends string = string> {
  readonly [HANDLE]: number;
  readonly javaClass: Name;
  /** The same object, with its calls made on the given thread. */
  on(thread: Thread): this;
  field<T = unknown>(name: string): Promise<T>;
}

/** A Java class. `new` calls a constructor; other names call static methods. */
export interface JavaClass {
  on(thread: Thread): this;
  field<T = unknown>(name: string): Promise<T>;
}

export interface Request {
  op: string;
  thread?: Thread;
  args?: readonly unknown[];
  [detail: string]: unknown;
}

export type Send = (request: Request) => Promise<unknown>;

const PROBES = 'dev.droidproof.fixture';

/** Views and what drives them belong to the main thread. Everything else runs on a worker unless told otherwise. */
const MAIN_THREAD_CLASSES = new Set([
  ...['view.SurfaceView', 'view.TextureView', 'view.View', 'view.Window', 'widget.FrameLayout'].map(
    (name) => `android.${name}`,
  ),
  ...['Stage', 'scenarios.Announcer', 'scenarios.VideoScenario'].map((name) => `${PROBES}.${name}`),
  ...['FrameRecorder', 'FrameTicker', 'SoftwareActivity', 'StallView', 'VideoFrameReader', 'WatchedFrame'].map(
    (name) => `${PROBES}.probes.${name}`,
  ),
]);

/**
 * From another thread, `reset` races with Android's own handling of the last pause or stop, which asks for the position
 * and so posts an error to the player that has just been reset.
 */
const MAIN_THREAD_METHODS = new Set(['android.media.MediaPlayer#reset']);

/** What `await` and assertion libraries look for on any object. These must not turn into Java calls. */
const NOT_METHODS = /^(then|toJSON|asymmetricMatch|constructor|nodeType|tagName|hasAttribute|selector|parent|[$@_].*)$/;

function usualThread(className: string, method = ''): Thread {
  return MAIN_THREAD_CLASSES.has(className) || MAIN_THREAD_METHODS.has(`${className}#${method}`) ? 'main' : 'worker';
}

function withMethods<T extends object>(members: T, call: (name: string, args: unknown[]) => Promise<unknown>): T {
  return new Proxy(members, {
    get(target, name) {
      if (typeof name === 'symbol' || Object.hasOwn(target, name) || NOT_METHODS.test(name)) {
        return Reflect.get(target, name) as unknown;
      }
      return (...args: unknown[]) => call(name, args);
    },
  });
}

export function javaObject(send: Send, id: number, className: string, chosen?: Thread): JavaObject {
  const threadOf = (method?: string): Thread => chosen ?? usualThread(className, method);
  const label = (): string => `${className}#${id}`;
  // Only the first two are enumerable, so that equality means the same Java object.
  const members = Object.defineProperties(
    { [HANDLE]: id, javaClass: className },
    {
      on: { value: (other: Thread) => javaObject(send, id, className, other) },
      field: { value: (name: string) => send({ op: 'field', thread: threadOf(), target: id, name }) },
      [Symbol.toPrimitive]: { value: label },
      [inspect.custom]: { value: label },
    },
  );
  return withMethods(members, (name, args) =>
    send({ op: 'call', thread: threadOf(name), target: id, name, args }),
  ) as JavaObject;
}

export function javaClass<Statics>(send: Send, className: string, chosen?: Thread): Statics & JavaClass {
  // With none, the fixture decides, as only it can tell whether a class that a config has added is a view.
  const thread = chosen ?? (MAIN_THREAD_CLASSES.has(className) ? 'main' : undefined);
  const members = {
    on: (other: Thread) => javaClass<Statics>(send, className, other),
    field: (name: string) => send({ op: 'staticField', thread, class: className, name }),
    new: (...args: unknown[]) => send({ op: 'new', thread, class: className, args }),
  };
  const statics = withMethods(members, (name, args) => send({ op: 'static', thread, class: className, name, args }));
  return statics as unknown as Statics & JavaClass;
}
