import { accessSync, constants, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseSingleDevice } from '../devices/fleet/choice.js';
import type { EmulatorSettings } from '../devices/emulator/settings.js';
import { playFile } from '../play/play-file.js';
import { describePlayResult } from '../play/play-result.js';
import { withFixture } from '../run/lone-check.js';
import { ExitCode, InputError, messageOf } from '../support/errors.js';
import { plainProgress as progress } from '../support/progress.js';
import { Teardown } from '../support/teardown.js';
import { printableJson } from '../support/text.js';
import { abortable } from '../support/wait.js';
import { Interrupts } from './interrupts.js';

const LIMIT_MB = 512;

export interface PlayFlags extends EmulatorSettings {
  device?: string[];
  out?: string;
  json?: boolean;
}

export async function play(file: string, flags: PlayFlags): Promise<ExitCode> {
  requireReadable(file);
  const sheet = resolve(flags.out ?? join('reports', 'play', `${basename(file).slice(0, 60)}.png`));
  if (!sheet.toLowerCase().endsWith('.png') || sheet === resolve(file)) {
    throw new InputError('--out names the contact sheet. Give a .png file other than the one to play.');
  }
  const choice = parseSingleDevice(flags.device ?? []);
  const options = { choice, faults: [], emulator: flags, progress, teardown: new Teardown() };
  const interrupts = new Interrupts();
  const playing = withFixture(options, async ({ profile, kind }) => {
    if (kind === 'host') progress.warn('The host device decodes with FFmpeg. A real device has other decoders.');
    return { ...(await progress.step(`Playing on ${profile}`, () => playFile(file, sheet, kind === 'host'))), profile };
  });
  try {
    const result = await abortable(playing, interrupts.next());
    console.log(flags.json ? printableJson(result) : describePlayResult(result));
    if (result.hostLimit !== null) return ExitCode.infrastructure;
    return result.playable ? ExitCode.passed : ExitCode.failed;
  } catch (error) {
    if (interrupts.happened) return ExitCode.interrupted;
    throw error;
  } finally {
    await options.teardown.run();
  }
}

function requireReadable(file: string): void {
  try {
    accessSync(file, constants.R_OK);
  } catch (error) {
    throw new InputError(`Cannot read ${file}: ${messageOf(error)}. Give the path of a media file.`);
  }
  const stats = statSync(file);
  if (!stats.isFile()) throw new InputError(`${file} is not an ordinary file. Give the path of a media file.`);
  if (stats.size > LIMIT_MB * 2 ** 20) {
    throw new InputError(`${file} is over ${LIMIT_MB} MB, the most that is copied to a device. Play an excerpt.`);
  }
}
