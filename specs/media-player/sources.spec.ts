import {
  android,
  byApi,
  device,
  type FileDescriptor,
  fixture,
  needs,
  observe,
  outcomeOf,
  probes,
  sounds,
} from 'droidproof';
import {
  expectToPlay,
  ILLEGAL_ARGUMENT,
  ILLEGAL_STATE,
  newPlayer,
  NOT_MEDIA,
  setClip,
  watch,
} from '../support/players.js';
import { present } from '../support/views.js';

const { blip } = sounds;
const blipBytes = () => fixture.readClip(blip.file);
const descriptorOf = async (content: Uint8Array): Promise<FileDescriptor> =>
  (await probes.Descriptors.ofFile(content)).getFileDescriptor();

async function playerOfUri(uri: string) {
  const watched = await newPlayer();
  await watched.player.setDataSource(await fixture.context(), await android.Uri.parse(uri));
  return watched;
}

describe('MediaPlayer sources', () => {
  it('MP-42 a private file plays by its path and by its file Uri', async () => {
    const path = await (await probes.ScratchFile.new(await blipBytes())).path();
    const byPath = await newPlayer();
    await byPath.player.setDataSource(path);
    await expectToPlay(byPath, blip);
    await expectToPlay(await playerOfUri(`file://${encodeURI(path)}`), blip);
  });

  it('MP-43 a path that does not exist throws, and leaves the player idle', async () => {
    const watched = await newPlayer();
    const path = `${await (await probes.ScratchFile.new(Buffer.alloc(0))).path()}.absent`;
    await expect(watched.player.setDataSource(path)).toThrowJava(
      byApi({ 24: 'IOException', 29: 'FileNotFoundException' }),
      { exactly: true },
    );
    await setClip(watched.player, blip);
    await expectToPlay(watched, blip);
  });

  it('MP-44 a null path, descriptor or asset descriptor is refused', async () => {
    const { player } = await newPlayer();
    await expect(player.setDataSource(android.nullOf('java.lang.String'))).toThrowJava('NullPointerException');
    await expect(player.setDataSource(android.nullOf('java.io.FileDescriptor'))).toThrowJava(ILLEGAL_ARGUMENT);
    await expect(player.setDataSource(android.nullOf('android.content.res.AssetFileDescriptor'))).toThrowJava(
      'NullPointerException',
    );
  });

  it('MP-45 a descriptor plays from its first byte, wherever its position is', async () => {
    const [watched, descriptor] = [await newPlayer(), await descriptorOf(await blipBytes())];
    await android.Os.lseek(descriptor, 1000, 0);
    await watched.player.setDataSource(descriptor);
    await expectToPlay(watched, blip);
  });

  it('MP-46 the descriptor may be closed as soon as it has been set', async () => {
    const [watched, file] = [await newPlayer(), await probes.Descriptors.ofFile(await blipBytes())];
    await watched.player.setDataSource(await file.getFileDescriptor());
    await file.close();
    await expectToPlay(watched, blip);
  });

  it('MP-47 a range inside a larger file plays, and a length past the end is trimmed', async () => {
    const clip = await blipBytes();
    for (const [tail, length] of [
      [NOT_MEDIA, clip.length],
      [Buffer.alloc(0), 10 * clip.length],
    ] as const) {
      const watched = await newPlayer();
      await watched.player.setDataSource(
        await descriptorOf(Buffer.concat([NOT_MEDIA, clip, tail])),
        NOT_MEDIA.length,
        length,
      );
      await expectToPlay(watched, blip);
    }
  });

  it('MP-48 an empty range throws up to API 30; from 31 it only warns, and prepare throws', async () => {
    for (const [content, offset] of [
      [Buffer.alloc(0), 0],
      [NOT_MEDIA, NOT_MEDIA.length],
    ] as const) {
      const { player } = await newPlayer();
      const setting = player.setDataSource(await descriptorOf(content), offset, 100);
      if (device.apiLevel <= 30) await expect(setting).toThrowJava('IOException', { message: 'status=0x80000000' });
      else await setting;
      await expect(player.prepare()).toThrowJava(ILLEGAL_STATE);
    }
    expect((await device.log()).some(({ text }) => text.includes('Ignoring IO error'))).toBe(device.apiLevel > 30);
  });

  it('MP-49 a closed descriptor is taken, and prepare throws IOException (only observed)', async () => {
    const file = await probes.Descriptors.ofFile(await blipBytes());
    const descriptor = await file.getFileDescriptor();
    await file.close();
    const { player } = await newPlayer();
    // Binder refuses to send it, and the player reads the empty reply as success.
    observe('setDataSource', await outcomeOf(player.setDataSource(descriptor, 0, 1000)), 'returned');
    observe('prepare', await outcomeOf(player.prepare()), 'threw IOException');
  });

  it('MP-53 an asset and a raw resource play, and the bare descriptor of one is the whole APK', async () => {
    const asset = await newPlayer();
    await setClip(asset.player, blip);
    await expectToPlay(asset, blip);
    await expectToPlay(
      await playerOfUri(`android.resource://dev.droidproof.fixture/${await fixture.rawResource('blip')}`),
      blip,
    );

    const { player } = await newPlayer();
    await player.setDataSource(await (await fixture.openClip(blip.file)).getFileDescriptor());
    const duration = await player.prepare().then(
      () => player.getDuration(),
      () => undefined,
    );
    expect(duration).not.toBe(blip.durationMs);
  });

  it('MP-54 a content Uri plays', async () => {
    await expectToPlay(await playerOfUri(`content://dev.droidproof.fixture.clips/${blip.file}`), blip);
  });

  it('MP-55 a data Uri plays', async () => {
    await expectToPlay(await playerOfUri(`data:;base64,${(await blipBytes()).toString('base64')}`), blip);
  });
});

describe('MediaPlayer.create', () => {
  const create = async (source: string | number) => {
    await needs('media-playback');
    return android.MediaPlayer.create(
      await fixture.context(),
      typeof source === 'number' ? source : await android.Uri.parse(source),
    );
  };
  const uriOf = async (content: Uint8Array) =>
    `file://${encodeURI(await (await probes.ScratchFile.new(content)).path())}`;

  it('MP-65 a Uri or a raw resource gives a player that is already prepared', async () => {
    for (const source of [await uriOf(await blipBytes()), await fixture.rawResource('blip')]) {
      const { player, events } = await watch(present(await create(source)));
      await player.start();
      await events.next('onCompletion', { unless: 'onError' });
      await expect(player.prepare()).toThrowJava(ILLEGAL_STATE);
    }
  });

  it('MP-66 a missing file, one that is not media, and stray text give null and a log line', async () => {
    const sources = [`${await uriOf(NOT_MEDIA)}.absent`, await uriOf(NOT_MEDIA), 'R.id.name'];
    for (const source of sources) expect(await create(source)).toBeNull();
    expect((await device.log()).filter(({ text }) => text.startsWith('create failed:'))).toHaveLength(sources.length);
  });

  it('MP-67 an empty file gives null up to API 30, and from 31 IllegalStateException escapes', async () => {
    const creating = create(await uriOf(Buffer.alloc(0)));
    if (device.apiLevel <= 30) expect(await creating).toBeNull();
    else await expect(creating).toThrowJava(ILLEGAL_STATE);
  });

  it('MP-68 an unknown or a compressed resource throws NotFoundException', async () => {
    for (const id of [0x7f7f7f7f, await fixture.rawResource('compressed')]) {
      await expect(create(id)).toThrowJava('Resources$NotFoundException');
    }
  });
});
