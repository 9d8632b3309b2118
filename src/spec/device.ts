import type { LogLine } from '../measure/logcat.js';
import { cropPicture, type Picture, type Region } from '../measure/pictures/picture.js';
import { currentCheck } from './check.js';
import { needs } from './requirements.js';

/** The device that the check is running on, seen from outside the fixture. */
export const device = {
  get apiLevel(): number {
    return currentCheck().device.info.apiLevel;
  },

  /** The id of the fixture's process. */
  async pid(): Promise<number> {
    return (await currentCheck().device.bridge()).pid;
  },

  /** Runs a command as the shell user, with no expansion of its arguments. Where there is no adb, it skips the check. */
  async shell(...words: string[]): Promise<{ code: number; output: string }> {
    await needs('adb');
    return currentCheck().device.shell(words);
  },

  /** Starts the fixture's process afresh, which ends every handle. */
  restartFixture: (): Promise<void> => currentCheck().device.restartFixture(),

  /** What every process has logged during this check. */
  wholeLog: (): Promise<LogLine[]> => currentCheck().device.log(),

  /** What the screen shows, or a region of it in screen pixels. */
  async screen(region?: Region): Promise<Picture> {
    const screen = await currentCheck().device.screen(region);
    return region ? cropPicture(screen, region) : screen;
  },

  /** What the fixture's process has logged during this check, complete up to this call. */
  async log(): Promise<LogLine[]> {
    const [lines, pid] = [await currentCheck().device.log(), await this.pid()];
    return lines.filter((line) => line.pid === pid);
  },
};
