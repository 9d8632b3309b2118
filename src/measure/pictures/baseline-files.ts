import { join } from 'node:path';
import { InputError } from '../../support/errors.js';

export const BASELINE_FOLDER = 'baselines';
/** Starts the name of the attachment by which a run offers a picture to `approve`. */
export const BASELINE_ATTACHMENT = 'baseline: ';

const FILE_NAME = /^\w[\w .-]{0,99}$/;

/** From the working folder. Both parts may come from someone else's run.json, so neither can lead out of it. */
export function baselinePath(profile: string, name: string): string {
  const bad = [profile, name].find((part) => !FILE_NAME.test(part));
  if (bad === undefined) return join(BASELINE_FOLDER, profile, `${name}.png`);
  throw new InputError(
    `"${bad}" cannot name a baseline. Use up to 100 ASCII letters, digits, spaces and _ . -, starting with a letter or digit.`,
  );
}
