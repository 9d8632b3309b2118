import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { type LogLine, parseLogLine } from '../../measure/logcat.js';
import type { DeviceLog } from '../link.js';
import type { AdbDevice } from './adb-device.js';

const CAPACITY = 50_000;
/** logcat takes a moment to start, so it begins a little way back. */
const LINES_BACK = 200;
const RESUME_MS = 250;
const TIME = /^\d\d-\d\d \d\d:\d\d:\d\d\.\d{3}/;

/**
 * Follows a device's log from now on. The log itself is never cleared, as others may be reading it. logd drops a reader
 * that falls behind, as one can in the flood after a boot, so a logcat that ends is started again where it stopped.
 */
export async function followLog(device: Pick<AdbDevice, 'open'>): Promise<DeviceLog> {
  let lines: LogLine[] = [];
  let stream: Socket | undefined;
  let isClosed = false;

  const follow = async (): Promise<void> => {
    const time = TIME.exec(lines.at(-1)?.raw ?? '')?.[0];
    // It starts at that millisecond, so the lines of it that we have come again.
    const repeated = time ? lines.filter(({ raw }) => raw.startsWith(time)).map(({ raw }) => raw) : [];
    stream = await device.open(`exec:logcat -v threadtime -T ${time ? `'${time}'` : LINES_BACK}`);
    if (isClosed) return void stream.destroy();
    createInterface({ input: stream.once('close', resume), crlfDelay: Infinity })
      .on('error', () => undefined)
      .on('line', (text) => {
        const line = parseLogLine(text);
        if (!line) return;
        if (repeated.includes(line.raw)) repeated.splice(repeated.indexOf(line.raw), 1);
        else lines.push(line);
        if (lines.length > 2 * CAPACITY) lines = lines.slice(-CAPACITY);
      });
  };
  const resume = (): void => void setTimeout(() => void (isClosed || follow().catch(resume)), RESUME_MS).unref();

  await follow();
  return {
    lines: () => Promise.resolve(lines),
    close() {
      isClosed = true;
      stream?.destroy();
    },
  };
}
