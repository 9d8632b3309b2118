import { cpus } from 'node:os';
import { basename, join } from 'node:path';
import { InputError } from '../../support/errors.js';
import { entriesOf, isFile } from '../../support/files.js';
import { OLDEST_API } from '../device-info.js';
import type { SetUp } from '../options.js';
import { requireRoomForImage } from './disk-space.js';
import { listPackages, providePackage } from './sdk-manager.js';

/** Quietest first. ATD images are left out because they do not draw, and those for watches, TVs and cars. */
const TAGS = ['default', 'google_apis', 'google_apis_ps16k', 'google_apis_playstore', 'google_apis_playstore_ps16k'];

export interface SystemImage {
  /** Its package, such as `system-images;android-35;default;x86_64`. */
  id: string;
  apiLevel: number;
}

/** Only an image for the machine's own processor is accelerated. Under Rosetta, Node takes Apple's for Intel's. */
export function hostAbi(arch: string = process.arch, processor = cpus()[0]?.model ?? ''): string {
  return arch === 'arm64' || processor.includes('Apple') ? 'arm64-v8a' : 'x86_64';
}

export function imageFolder(root: string, { id }: SystemImage): string {
  return join(root, ...id.split(';'));
}

/**
 * The images named in the text that would suit, by level and then best first.
 * Newer levels have minor versions, as in `android-36.1`.
 */
export function imagesIn(text: string, abi: string): SystemImage[] {
  const named = [...text.matchAll(/system-images[;/]android-((\d+)(?:\.(\d+))?)[;/](\w+)[;/]([\w-]+)/g)];
  return named
    .map(([, version, level, minor = 0, tag = '', itsAbi]) => ({
      version,
      apiLevel: Number(level),
      minor: Number(minor),
      tag,
      itsAbi,
    }))
    .filter(({ apiLevel, tag, itsAbi }) => apiLevel >= OLDEST_API && TAGS.includes(tag) && itsAbi === abi)
    .sort((a, b) => a.apiLevel - b.apiLevel || a.minor - b.minor || TAGS.indexOf(a.tag) - TAGS.indexOf(b.tag))
    .map(({ version, apiLevel, tag }) => ({ id: `system-images;android-${version};${tag};${abi}`, apiLevel }));
}

export function installedImages(root: string): SystemImage[] {
  const abi = hostAbi();
  const ids = entriesOf(join(root, 'system-images')).flatMap((level) =>
    TAGS.map((tag) => `system-images;${basename(level)};${tag};${abi}`),
  );
  return imagesIn(ids.join('\n'), abi).filter((image) => isInstalled(root, image));
}

/** One that is installed, which needs no network, or else the best that is on offer. */
export async function provideImage(root: string, level: number, setUp: SetUp): Promise<SystemImage> {
  const installed = installedImages(root).find(({ apiLevel }) => apiLevel === level);
  if (installed) return installed;
  const offered = imagesIn(await listPackages(root, `a system image for API ${level}`, setUp), hostAbi());
  const image = offered.find(({ apiLevel }) => apiLevel === level);
  if (!image) {
    const levels = [...new Set(offered.map(({ apiLevel }) => apiLevel))].join(', ');
    throw new InputError(
      `sdkmanager offers no ${hostAbi()} image for API ${level}. It lists: ${levels || 'none'}. ` +
        'Choose another level or, if that list is short, check the network.',
    );
  }
  requireRoomForImage(root);
  await providePackage(root, image.id, () => isInstalled(root, image), setUp);
  return image;
}

/** sdkmanager writes package.xml last, and avdmanager knows an image by it. */
function isInstalled(root: string, image: SystemImage): boolean {
  return ['system.img', 'package.xml'].every((name) => isFile(join(imageFolder(root, image), name)));
}
