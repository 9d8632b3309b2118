/** The API levels that the host device runs, each with the version and size of its framework jar. */
export const HOST_FRAMEWORKS: Readonly<Record<number, { android: string; build: string; megabytes: number }>> = {
  26: { android: '8.0', build: '8.0.0_r4-robolectric-r1-i7', megabytes: 95 },
  27: { android: '8.1', build: '8.1.0-robolectric-4611349-i7', megabytes: 97 },
  28: { android: '9', build: '9-robolectric-4913185-2-i7', megabytes: 106 },
  29: { android: '10', build: '10-robolectric-5803371-i7', megabytes: 116 },
  30: { android: '11', build: '11-robolectric-6757853-i7', megabytes: 127 },
  31: { android: '12', build: '12-robolectric-7732740-i7', megabytes: 143 },
  32: { android: '12L', build: '12.1-robolectric-8229987-i7', megabytes: 155 },
  33: { android: '13', build: '13-robolectric-9030017-i7', megabytes: 163 },
  34: { android: '14', build: '14-robolectric-10818077-i7', megabytes: 151 },
  35: { android: '15', build: '15-robolectric-14663667-2-i7', megabytes: 207 },
  36: { android: '16', build: '16-robolectric-13921718-2-i7', megabytes: 220 },
  37: { android: '17', build: '17-robolectric-16653203-i7', megabytes: 249 },
};

export const HOST_LEVELS = Object.keys(HOST_FRAMEWORKS).map(Number);

/** What `host` stands for, and what the fixture and the host's own Java are compiled against. */
export const NEWEST_HOST_LEVEL = Math.max(...HOST_LEVELS);

/** Older levels have no native library of their own, and share one that comes with the fonts. */
export const FIRST_WITH_OWN_NATIVES = 35;

/** Both the value of `--device` and the profile. */
export function hostName(apiLevel: number): string {
  return `host-api${apiLevel}`;
}
