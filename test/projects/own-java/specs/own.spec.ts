import { android, fixture, probes } from 'droidproof';

const refused = (call, why) =>
  expect(call).rejects.toThrow(expect.objectContaining({ name: 'BridgeRefusal', message: expect.stringMatching(why) }));
const { Zähler } = probes;

describe('own Java', () => {
  it('OWN-1 reaches added classes, by their superclasses and interfaces too', async () => {
    const cache = await android.class('android.util.LruCache').new(1);
    await cache.put('a', 1);
    await cache.put('b', 2);
    expect([await cache.get('a'), await cache.get('b')]).toEqual([null, 2]);
    const audio = await android.cast(await fixture.activity()).getSystemService('audio');
    expect(await audio.isMusicActive()).toBe(false);
    expect(await android.OsConstants.field('EINVAL')).toBe(22);
    const order = await android.listener('java.util.Comparator');
    const words = await Zähler.sorted(['b', 'a'], order);
    expect([await words.size(), await words.get(0), order.names]).toEqual([2, 'b', ['compare']]);
    const large = await android.class('java.math.BigInteger').valueOf(2n ** 53n + 1n);
    expect(await large.longValue()).toBe(2n ** 53n + 1n);
  });

  it('OWN-2 calls a probe, and listens with its interface', async () => {
    const [counter, events] = [await Zähler.new(), await android.listener('Zähler.Listener')];
    await counter.count('é', events);
    expect((await events.next('onCount')).args).toEqual([1, 'größe é']);
    expect(await Zähler.sum(1, 0.5)).toBe(1.5);
    // Neither is this check's to close, as OWN-3 and OWN-6 show.
    await probes['Zähler.Shared'].field('COUNTER');
    await android.cast(await fixture.activity()).getAssets();
  });

  it('OWN-3 has closed the probe, and makes a view on the main thread', async () => {
    expect(await android.class('com.example.Zähler').field('closed')).toBe(1);
    const [activity, Dial] = [await fixture.activity(), probes['Zähler.Dial']];
    expect(await (await Dial.new(activity)).field('wasMadeOnMain')).toBe(true);
    expect(await (await Dial.on('worker').new(activity)).field('wasMadeOnMain')).toBe(false);
  });

  it('OWN-4 says which key to add to', async () => {
    await refused(android.class('android.util.Base64').encode(), /Add 'android.util.Base64' to java.classes/);
    await refused((await Zähler.unlisted()).size(), /Add 'java.util.Set' to java.classes/);
    await refused(android.Uri.encode('a'), /Add 'android.net.Uri' to java.classes/);
    const clicks = 'android.view.View.OnClickListener';
    await refused(android.listener(clicks), new RegExp(`Add '${clicks}' to java.listeners`));
    await refused(probes.Absent.new(), /There is no probe Absent.* java.probes/);
    await refused(probes.absent.new(), /There is no probe absent/);
    await refused(android.listener('clicks'), /Give an interface's full name/);
    await refused(android.class('android.widget.Buton').new(), /no such class, so check its spelling/);
    await refused(Zähler.parse(), /It takes: \(java.lang.String\)$/);
    await refused(android.ColorDrawable.new(0xff0000ff), /write 0xff0000ff \| 0/);
    await expect(fixture.openClip('absent.wav')).toThrowJava('FileNotFoundException', { message: /java.clips/ });
    await refused(Zähler.count('a', null), /no public static method count/);
  });

  it('OWN-5 keeps the doors shut', async () => {
    const activity = android.cast(await fixture.activity());
    const shut = [
      () => activity.getClassLoader(),
      () => activity.createPackageContext('android', 3),
      () => activity.startInstrumentation(null, null, null),
      () => android.ParcelFileDescriptor.adoptFd(1),
      async () => (await activity.getAssets()).addAssetPath(null),
      async () => (await activity.getSystemService('activity')).killBackgroundProcesses(null),
      () => Zähler.loader(),
      async () => (await activity.getLayoutInflater()).createView('x', null, null),
      () => probes['Zähler.Loader'].new(),
      () => probes['Zähler.Loader'].getSystemResourceAsStream('x'),
      async () => (await probes['Zähler.Path'].new()).exists(),
      async () => (await probes['Zähler.Player'].new()).addTimedTextSource('x', 'y'),
      () => probes['Zähler.Microphone'].getAudioSourceMax(),
      () => android.class('android.media.audiofx.Visualizer').new(0),
      () => android.class('android.animation.ObjectAnimator').ofInt(null, 'x', [1]),
    ];
    for (const call of shut) await refused(call(), /No config can add it/);
  });

  it('OWN-6 has its clips beside ours, and stays with AOSP while it calls nothing added', async () => {
    expect(String(await fixture.readClip('maße/größe.txt'))).toBe('not a tune');
    expect(await (await fixture.openClip('maße/größe.txt')).getLength()).toBe(10n);
    expect(await (await fixture.openClip('blip.wav')).getLength()).toBeGreaterThan(0n);
  });

  it('SKIP-1 needs a native method', () => android.class('android.opengl.ETC1').getEncodedDataSize(4, 4));
  it('SKIP-2 needs it through a probe', () => expect(Zähler.compressedSize()).toThrowJava('Error'));
  it('SKIP-3 needs one to initialise a class', () => probes['Zähler.Compressed'].size());
  it('SKIP-4 needs that class again', () => probes['Zähler.Compressed'].size());

  it("OWN-7 gives the file and line of a probe's exception", async () => {
    await expect(Zähler.parse('x')).rejects.toThrow(/^java.lang.NumberFormatException: .* \(at Zähler.java:38\)$/);
    await expect(probes['Zähler.Broken'].value()).rejects.toThrow(/caused by .*"never" \(at Zähler.java:38\)$/);
  });

  it("OWN-8 is not skipped for a probe's own native method, or one behind a class that droidproof lists", async () => {
    await expect(Zähler.ownNative()).toThrowJava('UnsatisfiedLinkError');
    const player = await android.MediaPlayer.new();
    await expect(player.getRoutedDevice()).toThrowJava('UnsatisfiedLinkError', { message: 'The host device' });
  });

  it('OWN-9 gives the file and line of a crash', async () => {
    const events = await android.listener('Zähler.Listener');
    const crash = Zähler.crash().then(() => events.next('onCount'));
    await expect(crash).rejects.toThrow(/killed by java.lang.IllegalStateException: late \(at Zähler.java:45\)/);
  });
});
