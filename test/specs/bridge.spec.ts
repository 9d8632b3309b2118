import { android, device, fixture, needs, probes } from 'droidproof';
import sharp from 'sharp';
import { heldStream } from '../../specs/support/streaming.js';

const refused = (call, why) =>
  expect(call).rejects.toThrow(expect.objectContaining({ name: 'BridgeRefusal', message: expect.stringMatching(why) }));

describe('the bridge', () => {
  let earlier;

  it('OK-1 reaches no class that runs code, loads it, opens a path or records sound', async () => {
    const classes = [
      'lang.Runtime',
      'lang.ProcessBuilder',
      'lang.Class',
      'lang.ClassLoader',
      'lang.System',
      'io.File',
      'io.FileInputStream',
    ];
    for (const name of classes) await refused(android.class(`java.${name}`).new('x'), /not on the bridge's list/);
    await refused(android.class('java.lang.Runtime').getRuntime(), /not on the bridge's list/);
    await refused(android.class('dev.droidproof.fixture.bridge.Allowlist').load('x'), /not on the bridge's list/);
    await refused(probes.Members.modifiers('java.lang.Runtime'), /not on the bridge's list/);
    for (const name of ['AudioRecord', 'MediaRecorder', 'audiofx.Visualizer'])
      await refused(android.class(`android.media.${name}`).new(0), /can reach the microphone/);
  });

  it('OK-2 offers no way from a listed object to reflection', async () => {
    const file = await android.MemoryFile.new('n', 1);
    await refused(file.getClass(), /may not call/);
    await refused((await fixture.activity()).getClassLoader(), /not on the bridge's list/);
    await refused((await android.Parcel.obtain()).readSerializable(), /may not call/);
    await refused(android.Os.execv('x', []), /may not call/);
    await refused(android.ParcelFileDescriptor.adoptFd(1), /may not call/);
  });

  it("OK-3 cannot open the machine's files through a player", async () => {
    const player = await android.MediaPlayer.new();
    const outside = new URL('../../android-fixture-app/assets/clips/announcement-1.wav', import.meta.url);
    for (const path of [decodeURIComponent(outside.pathname), outside.href]) {
      await expect(player.setDataSource(path)).toThrowJava('FileNotFoundException');
    }
  });

  it("OK-21 reaches nothing that the host device's instrumentation adds", async () => {
    await refused(android.MemoryFile.new(), /No form of/);
    await refused(android.SharedMemory.new(), /may not construct/);
    await refused((await android.MemoryFile.new('n', 1)).field('__robo_data__'), /may not read|NoSuchField/);
    await expect(probes.Members.constructorOf('android.os.MemoryFile', [])).toThrowJava('NoSuchMethodException');
  });

  it('OK-23 finds no hidden method, constructor or field, unless Android leaves it open', async () => {
    await needs('hidden-api-policy');
    const memory = await android.SharedMemory.create('n', 1);
    expect(await memory.getFd()).toBeGreaterThan(2);
    await refused(memory.getFdDup(), /does not exist on this device/);
    await refused(android.Canvas.new(0n), /No form of/);
    await refused(android.MediaPlayer.field('MEDIA_INFO_NETWORK_BANDWIDTH'), /NoSuchFieldException/);
    await expect(probes.Members.method('android.os.MemoryFile', 'checkActive', [])).toThrowJava(
      'NoSuchMethodException',
    );
  });

  it('OK-4 keeps 64 bits, binary data, class chains and causes', async () => {
    const buffer = await android.ByteBuffer.allocate(3_000_000);
    await buffer.putLong(0, -(2n ** 63n) + 1n);
    expect(await buffer.getLong(0)).toBe(-(2n ** 63n) + 1n);
    const bytes = Buffer.alloc(3_000_000, Buffer.from([0, 13, 10, 255, 26]));
    await buffer.put(bytes);
    expect(bytes.equals(await buffer.array())).toBe(true);
    const thrown = await buffer.put(1).catch((error) => error);
    expect(thrown.classes).toEqual([
      'java.nio.BufferOverflowException',
      'java.lang.RuntimeException',
      'java.lang.Exception',
      'java.lang.Throwable',
    ]);
  });

  it('OK-5 says which forms a method has when the arguments fit none, or several', async () => {
    await refused(android.MemoryFile.new(1, 'n'), /No form of new android.os.MemoryFile .*String, int/);
    const player = await android.MediaPlayer.new();
    await refused(player.setDataSource(null), /Several forms/);
    await expect(player.setDataSource(android.nullOf('java.io.FileDescriptor'))).toThrowJava(
      'IllegalArgumentException',
    );
  });

  it('OK-6 makes each call on the thread that it names', async () => {
    const events = await android.listener(['TextureView', 'WatchedFrame']);
    const frame = await probes.WatchedFrame.new(await android.TextureView.new(await fixture.activity()), events);
    await frame.on('worker').draw(await android.class('android.graphics.Canvas').new());
    await frame.draw(await android.class('android.graphics.Canvas').new());
    expect(events.all('onDrawStarted').map(({ thread }) => thread === 'main')).toEqual([false, true]);
    expect(await (await android.class('android.graphics.Rect').new(1, 2, 3, 4)).field('bottom')).toBe(4);
  });

  it('OK-7 holds memory during a check', async () => {
    earlier = await android.MemoryFile.new('left-open', 1);
    await (await android.SharedMemory.create('left-open', 1)).mapReadOnly();
    expect(await probes.Mappings.containing('left-open')).toHaveLength(2);
  });

  it('OK-8 has released it by the next, and ended its handles', async () => {
    expect(await probes.Mappings.containing('left-open')).toEqual([]);
    await refused(earlier.length(), /handle has ended/);
  });
});

describe('Appium', () => {
  it('OK-9 finds, reads, taps and takes screenshots', async () => {
    expect(await browser.getSettings()).toMatchObject({ waitForIdleTimeout: 0 });
    await expect($('~status')).toHaveText('Ready');
    await expect($$('android.widget.Button')).toBeElementsArrayOfSize(4);
    expect(await $('~absent').isExisting()).toBe(false);
    await $('//android.widget.Button[@text="Draw a pattern"]').click();
    await expect($('~status')).toHaveText('Pattern drawn');
    expect(await browser.getPageSource()).toContain('class="android.view.TextureView"');

    const { x, y } = await $('~stage').getLocation();
    const corner = async () => {
      const screenshot = sharp(Buffer.from(await browser.takeScreenshot(), 'base64'));
      return (await screenshot.extract({ left: x, top: y, width: 1, height: 1 }).raw().toBuffer()).toString('hex');
    };
    await browser.waitUntil(async () => (await corner()) === 'ff0000ff');
  });

  it('OK-10 has no insecure feature switched on', async () => {
    await expect(browser.execute('mobile: shell', { command: 'true' })).rejects.toThrow(/insecure feature/i);
  });

  it('OK-11 passes words to the shell as they are', async () => {
    expect(await device.shell('echo', '$(id); "a" \'b\'')).toEqual({ code: 0, output: '$(id); "a" \'b\'\n' });
  });
});

describe('the media engine', () => {
  it('OK-20 leaves the app alive when a download is closed as it connects', async () => {
    const { player, server } = await heldStream(1);
    const [pid, url] = [await device.pid(), await server.url('/clip')];
    for (let round = 0; round < 300; round++) {
      await player.prepareAsync();
      await player.on('worker').reset();
      await player.setDataSource(url);
    }
    await android.settle();
    expect(await device.pid()).toBe(pid);
  });
});

describe("the fixture's server", () => {
  it('OK-22 sends the range that was asked for, and no more', async () => {
    const server = await probes.ClipServer.new(Buffer.from('abcdef'), 8);
    const get = async (range) => {
      const response = await fetch(await server.url('/clip'), { headers: { range: `bytes=${range}` } });
      return [response.headers.get('content-range'), await response.text()];
    };
    expect(await get('0-1')).toEqual(['bytes 0-1/8', 'ab']);
    expect(await get('4-6')).toEqual(['bytes 4-6/8', 'ef\0']);
    expect(await get('5-99')).toEqual(['bytes 5-7/8', 'f\0\0']);
    expect(await server.sent()).toBe(8n);
  });
});
