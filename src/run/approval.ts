import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { BASELINE_ATTACHMENT, BASELINE_FOLDER, baselinePath } from '../measure/pictures/baseline-files.js';
import { comparePictures } from '../measure/pictures/compare-pictures.js';
import { encodePng, readPicture } from '../measure/pictures/picture-files.js';
import type { Picture } from '../measure/pictures/picture.js';
import { blankness, pixelsOf } from '../measure/pictures/pixels.js';
import { fileInRun } from '../record/run-files.js';
import { ownProfile, type RunRecord } from '../record/run-record.js';
import { InputError, messageOf } from '../support/errors.js';
import { isFile } from '../support/files.js';
import { narrowedToId } from './grep.js';

/** The pictures that a run took under one name on one profile. */
export interface Candidate {
  profile: string;
  name: string;
  attachments: string[];
}

export interface Approval {
  profile: string;
  name: string;
  result: 'added' | 'replaced' | 'unchanged' | 'refused';
  path?: string;
  /** Where the baseline that it replaced now is. */
  previous?: string;
  reason?: string;
}

export function candidatesOf({ checks }: RunRecord, grep?: RegExp): Candidate[] {
  const ids = checks.map(({ id }) => id);
  const pattern = grep && narrowedToId(grep, ids);
  const candidates = new Map<string, Candidate>();
  for (const { id, profile, attachments = [] } of checks) {
    for (const { name: title, type, path } of attachments) {
      const name = title.slice(BASELINE_ATTACHMENT.length);
      if (type !== 'image/png' || !title.startsWith(BASELINE_ATTACHMENT)) continue;
      if (pattern && !pattern.test(id) && !pattern.test(name)) continue;
      const key = JSON.stringify([profile, name]);
      candidates.set(key, { profile, name, attachments: [...(candidates.get(key)?.attachments ?? []), path] });
    }
  }
  return [...candidates.values()];
}

export async function approveCandidate(candidate: Candidate, run: RunRecord, runFolder: string): Promise<Approval> {
  const { profile, name } = candidate;
  try {
    const path = baselinePath(ownProfile(profile), name);
    const faults = run.devices.flatMap((device) => (device.profile === profile && device.faults) || []);
    if (faults.length > 0) throw new InputError(`It was taken under --fault ${faults.join(', ')}. Run without faults.`);
    return { profile, name, path, ...(await store(await pictureFrom(candidate, runFolder), path, candidate)) };
  } catch (error) {
    return { profile, name, result: 'refused', reason: messageOf(error) };
  }
}

async function pictureFrom({ attachments }: Candidate, runFolder: string): Promise<Picture> {
  const [first = '', ...others] = attachments;
  const picture = await readAttachment(first, runFolder);
  const blank = blankness(pixelsOf(picture));
  if (blank) throw new InputError(`It is a blank capture (${blank}). Fix the capture, and run again.`);
  for (const other of others) {
    if (!comparePictures(picture, await readAttachment(other, runFolder)).matches) {
      throw new InputError('The run took different pictures under this name. Give each its own, or pick with --grep.');
    }
  }
  return picture;
}

async function readAttachment(path: string, runFolder: string): Promise<Picture> {
  const file = fileInRun(runFolder, path);
  if (file === undefined) {
    throw new InputError(`${path} is not in the run's folder. Restore it, or run again.`);
  }
  return (await readPicture(file)).picture;
}

/** The old baseline is copied aside before the new one takes its place in one step. */
async function store(
  picture: Picture,
  path: string,
  { profile, name }: Candidate,
): Promise<Pick<Approval, 'result' | 'previous'>> {
  let previous: string | undefined;
  if (isFile(path)) {
    const old = await readPicture(path).catch(() => undefined);
    if (old && comparePictures(old.picture, picture, { kind: 'exact' }).matches) return { result: 'unchanged' };
    const bytes = readFileSync(path);
    const digest = createHash('sha256').update(bytes).digest('hex').slice(0, 12);
    previous = join(BASELINE_FOLDER, '.replaced', profile, `${name}.${digest}.png`);
    writeWhole(previous, bytes);
  }
  writeWhole(path, await encodePng(picture));
  return { result: previous ? 'replaced' : 'added', previous };
}

function writeWhole(path: string, bytes: Buffer): void {
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, bytes);
  renameSync(draft, path);
}
