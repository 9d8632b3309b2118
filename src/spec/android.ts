import { type JavaClass, javaClass, type JavaObject, type Send } from '../bridge/handles.js';
import type { Listener } from '../bridge/listener.js';
import type { FixtureClass, ProbeClasses } from '../bridge/types/fixture.js';
import type { BufferingParams, BufferingParamsBuilder } from '../bridge/types/buffering-params.js';
import type * as graphics from '../bridge/types/graphics.js';
import type { ByteArray, ByteBufferClass } from '../bridge/types/java.js';
import { type CallbacksOf, LISTENER_INTERFACES, type ListenerKinds } from '../bridge/types/listeners.js';
import type * as media from '../bridge/types/media.js';
import type * as os from '../bridge/types/os.js';
import type { Untyped } from '../bridge/types/untyped.js';
import type * as view from '../bridge/types/view.js';
import { HANDLE, TypedNull } from '../bridge/values.js';
import { currentCheck } from './check.js';

const send: Send = async (request) => (await currentCheck().device.bridge()).send(request);

function constructible<Args extends unknown[], T>(name: string): { new: (...args: Args) => Promise<T> } & JavaClass {
  return javaClass(send, name);
}

/** One listener of all those kinds. A callback with a boolean result returns true, unless `returns` says otherwise. */
function listener<Kind extends keyof ListenerKinds>(
  kinds: Kind | Kind[],
  returns?: Partial<Record<keyof CallbacksOf<Kind>, boolean>>,
): Promise<Listener<CallbacksOf<Kind>>>;
/** The same for interfaces from `java.listeners`, by their full names, and for those among your probes. */
function listener<Callbacks = Untyped>(
  interfaces: string | string[],
  returns?: Partial<Record<keyof NoInfer<Callbacks>, boolean>>,
): Promise<Listener<Callbacks>>;
async function listener(names: string | string[], returns: object = {}): Promise<unknown> {
  const interfaces = [names]
    .flat()
    .flatMap((name) =>
      Object.hasOwn(LISTENER_INTERFACES, name) ? LISTENER_INTERFACES[name as keyof ListenerKinds] : name,
    );
  return (await currentCheck().device.bridge()).listen(interfaces, returns as Record<string, boolean>);
}

/** Android's classes, in the fixture's process on the device. */
export const android = {
  AudioAttributesBuilder: constructible<[], JavaObject & { build(): Promise<media.AudioAttributes> }>(
    'android.media.AudioAttributes$Builder',
  ),
  Bitmap: javaClass<{
    createBitmap(width: number, height: number, config: graphics.BitmapConfig): Promise<graphics.Bitmap>;
  }>(send, 'android.graphics.Bitmap'),
  BufferingParams: javaClass<object>(send, 'android.media.BufferingParams'),
  BufferingParamsBuilder: constructible<[from?: BufferingParams], BufferingParamsBuilder>(
    'android.media.BufferingParams$Builder',
  ),
  ByteBuffer: javaClass<ByteBufferClass>(send, 'java.nio.ByteBuffer'),
  Canvas: constructible<[bitmap?: graphics.Bitmap], graphics.Canvas>('android.graphics.Canvas'),
  Choreographer: javaClass<{ getInstance(): Promise<view.Choreographer> }>(send, 'android.view.Choreographer'),
  ColorDrawable: constructible<[colour: graphics.JavaColour], graphics.Drawable>(
    'android.graphics.drawable.ColorDrawable',
  ),
  FrameLayout: constructible<[view.Context], view.FrameLayout>('android.widget.FrameLayout'),
  Matrix: constructible<[], graphics.Matrix>('android.graphics.Matrix'),
  MediaPlayer: javaClass<media.MediaPlayerClass>(send, 'android.media.MediaPlayer'),
  MemoryFile: javaClass<os.MemoryFileClass>(send, 'android.os.MemoryFile'),
  Os: javaClass<os.OsClass>(send, 'android.system.Os'),
  OsConstants: javaClass<object>(send, 'android.system.OsConstants'),
  Paint: constructible<[], graphics.Paint>('android.graphics.Paint'),
  Parcel: javaClass<os.ParcelClass>(send, 'android.os.Parcel'),
  ParcelFileDescriptor: javaClass<os.ParcelFileDescriptorClass>(send, 'android.os.ParcelFileDescriptor'),
  PlaybackParams: constructible<[], media.PlaybackParams>('android.media.PlaybackParams'),
  Rect: constructible<[left: number, top: number, right: number, bottom: number], graphics.Rect>(
    'android.graphics.Rect',
  ),
  SharedMemory: javaClass<os.SharedMemoryClass>(send, 'android.os.SharedMemory'),
  Surface: constructible<[graphics.SurfaceTexture], graphics.Surface>('android.view.Surface'),
  SurfaceView: constructible<[view.Context], view.SurfaceView>('android.view.SurfaceView'),
  SyncParams: constructible<[], media.SyncParams>('android.media.SyncParams'),
  TextureView: javaClass<view.TextureViewClass>(send, 'android.view.TextureView'),
  Uri: javaClass<{ parse(text: string): Promise<media.Uri> }>(send, 'android.net.Uri'),
  View: constructible<[view.Context], view.View>('android.view.View'),

  /** Any other class that the bridge lists or `java.classes` adds, with the members that you declare for it, if any. */
  class: <Statics = Untyped>(name: string): Statics & JavaClass => javaClass<Statics>(send, name),

  /** The same object, for calling members that its type here does not declare. */
  cast: <T = Untyped>(object: JavaObject): T => object as T,

  /** A `byte[]` of that many zeros, or with that content. */
  bytes(content: number | ArrayLike<number>): Promise<ByteArray> {
    const bytes = typeof content === 'number' ? new Uint8Array(content) : Uint8Array.from(content);
    return send({ op: 'bytes', args: [bytes] }) as Promise<ByteArray>;
  },

  /** What a `byte[]` holds now, unsigned. */
  read: (array: ByteArray): Promise<Buffer> => send({ op: 'read', target: array[HANDLE] }) as Promise<Buffer>,

  /** A null for a parameter of that type, where a plain one would fit several overloads. */
  nullOf: (className: string): never => new TypedNull(className) as never,

  listener,

  /** Ends the handles without releasing their objects, which leaves them to the garbage collector. */
  async forget(...objects: JavaObject[]): Promise<void> {
    for (const object of objects) await send({ op: 'forget', target: object[HANDLE] });
  },

  /** Resolves once the main thread has run what was queued for it, and the events from that have arrived. */
  async settle(): Promise<void> {
    await send({ op: 'now', thread: 'main' });
  },

  /** The time on the clock that events carry. */
  now: (): Promise<bigint> => send({ op: 'now' }) as Promise<bigint>,
};

/** The parts of the fixture's screen, and its clips. */
export const fixture = javaClass<FixtureClass>(send, 'dev.droidproof.fixture.Fixture');

/** A probe of your own has types once you add it to `ProbeClasses`. */
type Probes = { [Name in keyof ProbeClasses]: ProbeClasses[Name] & JavaClass } & Record<string, Untyped>;

/** Helpers for work that cannot afford a round trip, or that the bridge does not offer openly: ours, and your own. */
export const probes: Probes = new Proxy({} as Probes, {
  get: (_, name) =>
    typeof name === 'string' ? javaClass<object>(send, `dev.droidproof.fixture.probes.${name}`) : undefined,
});
