import {
  android,
  type BufferingParams,
  byApi,
  device,
  type Mark,
  needs,
  needsApi,
  observe,
  outcomeOf,
  probes,
  skip,
  unobservable,
  type Watermark,
} from 'droidproof';
import { reaches } from '../support/members.js';
import { ILLEGAL_ARGUMENT, ILLEGAL_STATE, newPlayer } from '../support/players.js';
import { heldStream } from '../support/streaming.js';

const CLASS = 'android.media.BufferingParams';
const PLAYER = 'android.media.MediaPlayer';
const Mode = { NONE: 0, TIME_ONLY: 1, SIZE_ONLY: 2, TIME_THEN_SIZE: 3 };

type Values = Partial<Record<Watermark | Mark, number>>;

const PROGRESSIVE_DEFAULTS = {
  InitialBufferingMode: Mode.TIME_ONLY,
  InitialBufferingWatermarkMs: 5000,
  RebufferingMode: Mode.TIME_THEN_SIZE,
  RebufferingWatermarkLowMs: 2000,
  RebufferingWatermarkHighMs: 15_000,
  RebufferingWatermarkLowKB: 40,
  RebufferingWatermarkHighKB: 200,
};
/** Each one different, so that no two can be swapped unnoticed. */
const EIGHT_VALUES = { ...PROGRESSIVE_DEFAULTS, InitialBufferingWatermarkKB: 77 };
const TWO_VALUES = { InitialMarkMs: 9000, ResumePlaybackMarkMs: -5 };

async function build(values: Values): Promise<BufferingParams> {
  const builder = await android.BufferingParamsBuilder.new();
  for (const [name, value] of Object.entries(values)) await builder[`set${name as Watermark}`](value);
  return builder.build();
}

/** The same values as are in `like`. */
async function read(params: BufferingParams, like: Values): Promise<Values> {
  const names = Object.keys(like) as Watermark[];
  return Object.fromEntries(
    await Promise.all(names.map(async (name) => [name, await params[`get${name}`]()] as const)),
  );
}

/** On API 28 the hidden API policy may stand in the way. BP-04 records whether it does. */
async function needsAccess(): Promise<void> {
  const outcome = await outcomeOf(probes.Members.method(CLASS, 'getInitialMarkMs', []));
  if (device.apiLevel >= 28 && outcome.startsWith('threw'))
    skip('Needs the hidden members of BufferingParams, which this device blocks.');
}

async function preparedStream() {
  const stream = await heldStream(1);
  await stream.release(Infinity);
  await stream.player.prepare();
  return stream.player;
}

describe('BufferingParams', () => {
  it('BP-01 the class exists on API 26 to 28, and on no other level', async () => {
    // Its source stays until API 32, but is not built: those levels' jars have the rest of the media module without it.
    const lookUp = probes.Members.modifiers(CLASS);
    if (device.apiLevel >= 26 && device.apiLevel <= 28) expect(await lookUp).toContain('public');
    else await expect(lookUp).toThrowJava('ClassNotFoundException');
  });

  it('BP-02 no released SDK can compile against it', () => {
    unobservable('it is a fact about the SDK’s android.jar, not about a device');
  });

  it('BP-03 an app reaches three hidden methods of MediaPlayer for it on API 26 and 27, two on 28, and otherwise none (only observed on 28)', async () => {
    if (device.apiLevel === 28) await needs('hidden-api-policy');
    expect(await reaches(PLAYER, 'getPlaybackParams')).toBe(true);
    // Where the class is absent, no method can take it.
    const isPresent = (await outcomeOf(probes.Members.modifiers(CLASS))).startsWith('returned');
    const found = [
      await reaches(PLAYER, 'getDefaultBufferingParams'),
      await reaches(PLAYER, 'getBufferingParams'),
      isPresent && (await reaches(PLAYER, 'setBufferingParams', CLASS)),
    ];
    if (device.apiLevel === 28) observe('reachable', found, [false, true, true]);
    else expect(found).toEqual(Array(3).fill(byApi({ 24: false, 26: true, 29: false })));
  });

  it('BP-04 reflection reaches it on API 26 and 27, and on 28 if the policy allows (only observed on 28)', async () => {
    needsApi(26, 28);
    if (device.apiLevel === 28) await needs('hidden-api-policy');
    const outcome = await outcomeOf(probes.Members.method(`${CLASS}$Builder`, 'build', []));
    if (device.apiLevel <= 27) expect(outcome).toBe("returned 'public'");
    else observe('Builder.build', outcome, "returned 'public'");
  });

  it('BP-05 the four modes are 0 to 3', async () => {
    needsApi(26, 27);
    for (const [name, value] of Object.entries(Mode))
      expect(await android.BufferingParams.field(`BUFFERING_MODE_${name}`)).toBe(value);
  });

  it('BP-06 a new builder has both modes 0 and all six watermarks -1', async () => {
    needsApi(26, 27);
    const unset = Object.fromEntries(
      Object.keys(EIGHT_VALUES).map((name) => [name, name.endsWith('Mode') ? Mode.NONE : -1]),
    );
    expect(await read(await build({}), unset)).toEqual(unset);
  });

  it('BP-07 values come back unchanged, also from a copy', async () => {
    needsApi(26, 27);
    const params = await build(EIGHT_VALUES);
    const copy = await (await android.BufferingParamsBuilder.new(params)).build();
    expect([await read(params, EIGHT_VALUES), await read(copy, EIGHT_VALUES)]).toEqual([EIGHT_VALUES, EIGHT_VALUES]);
  });

  it('BP-08 a mode outside 0 to 3 is refused by its setter', async () => {
    needsApi(26, 27);
    const builder = await android.BufferingParamsBuilder.new();
    await expect(builder.setInitialBufferingMode(4)).toThrowJava('IllegalArgumentException');
    await expect(builder.setRebufferingMode(-1)).toThrowJava('IllegalArgumentException');
  });

  it('BP-09 a low mark above the high one is refused, in a unit that the mode uses', async () => {
    needsApi(26, 27);
    const crossed = {
      time: { RebufferingWatermarkLowMs: 2, RebufferingWatermarkHighMs: 1 },
      size: { RebufferingWatermarkLowKB: 2, RebufferingWatermarkHighKB: 1 },
    };
    const isRefused = async (marks: Values, mode: number) =>
      (await outcomeOf(build({ ...marks, RebufferingMode: mode }))) === 'threw IllegalStateException';
    const byMode = (marks: Values) => Promise.all(Object.values(Mode).map((mode) => isRefused(marks, mode)));
    expect(await byMode(crossed.time)).toEqual([false, true, false, true]);
    expect(await byMode(crossed.size)).toEqual([false, false, true, true]);
  });

  it('BP-10 it survives a parcel, as eight ints and on API 28 as two', async () => {
    needsApi(26, 28);
    await needsAccess();
    const values = byApi<Values>({ 26: EIGHT_VALUES, 28: TWO_VALUES });
    const [params, parcel] = [await build(values), await android.Parcel.obtain()];
    await params.writeToParcel(parcel, 0);
    await parcel.setDataPosition(0);
    expect([await params.describeContents(), await parcel.dataSize()]).toEqual([0, 4 * Object.keys(values).length]);
    expect(await read(await probes.Parcels.read(CLASS, parcel), values)).toEqual(values);
  });

  it('BP-11 on API 28 it has two marks, -1 by default and not validated', async () => {
    needsApi(28, 28);
    await needsAccess();
    expect(await read(await build({}), TWO_VALUES)).toEqual({ InitialMarkMs: -1, ResumePlaybackMarkMs: -1 });
    expect(await read(await build(TWO_VALUES), TWO_VALUES)).toEqual(TWO_VALUES);
  });

  it('BP-12 a progressive source has the known defaults', async () => {
    needsApi(26, 27);
    await needs('player-buffering-params');
    expect(await read(await (await preparedStream()).getDefaultBufferingParams(), PROGRESSIVE_DEFAULTS)).toEqual(
      PROGRESSIVE_DEFAULTS,
    );
  });

  it('BP-13 getting or setting it fails before there is a source', async () => {
    needsApi(26, 28);
    await needs('player-buffering-params');
    await needsAccess();
    const { player } = await newPlayer();
    const params = await build({});
    if (device.apiLevel === 28) {
      await expect(player.setBufferingParams(params)).toThrowJava(ILLEGAL_STATE);
      return expect(player.getBufferingParams()).toThrowJava(ILLEGAL_STATE);
    }
    // The native player refuses both on every level, but only API 28's JNI was read for what the app then sees.
    await expect(player.setBufferingParams(params)).toThrowJava('RuntimeException');
    observe('getBufferingParams', await outcomeOf(player.getBufferingParams()), `threw ${ILLEGAL_STATE}`);
  });

  it('BP-14 a narrower mode is accepted, and an initial mark by size is refused', async () => {
    needsApi(26, 27);
    await needs('player-buffering-params');
    const player = await preparedStream();
    const narrower = {
      InitialBufferingMode: Mode.NONE,
      RebufferingMode: Mode.TIME_ONLY,
      RebufferingWatermarkLowMs: 1000,
      RebufferingWatermarkHighMs: 3000,
    };
    await player.setBufferingParams(await build(narrower));
    expect(await read(await player.getBufferingParams(), narrower)).toEqual(narrower);
    const bySize = await build({ InitialBufferingMode: Mode.SIZE_ONLY, InitialBufferingWatermarkKB: 100 });
    await expect(player.setBufferingParams(bySize)).toThrowJava(ILLEGAL_ARGUMENT);
  });
});
