import { PassThrough } from 'node:stream';
import { ByteReader } from '../../../support/byte-reader.js';
import { deferred } from '../../../support/wait.js';
import type { Command, Terminal } from './command.js';

type Run = (terminal: Terminal) => Promise<number>;

/** As in any shell, the exit code is the reader's, and the writer is hung up on when the reader ends. */
export function piped(writer: Run, reader: Run, readerWords: string[]): Run {
  const [name, flag, count] = readerWords;
  const wantedBytes = name === 'head' && flag === '-c' && Number(count) > 0 ? Number(count) : undefined;
  return async (terminal) => {
    const [pipe, closed] = [new PassThrough(), deferred<void>()];
    const input = new ByteReader(pipe);
    const hungUp = Promise.race([terminal.hungUp, closed.promise]);
    const out: Terminal['out'] = (data) => void pipe.write(data);
    const writing = writer({ ...terminal, out, hungUp, wantedBytes }).then(() => pipe.end());
    const status = await reader({ ...terminal, input });
    closed.resolve();
    pipe.destroy();
    await writing;
    return status;
  };
}

/** Only `head -c BYTES`, which toybox has from API 27. */
export const head: Command = async ([flag, count = '', ...rest], { system, input, out }) => {
  if (flag === '-c' && system.apiLevel < 27) throw new Error('-c: No such file or directory');
  if (flag !== '-c' || !/^\d+$/.test(count) || rest.length > 0) throw new Error('the host device has only -c BYTES');
  // A copy, as the writer may use its buffer again once it is hung up on.
  out(Buffer.concat(await input.readAtMost(Number(count))));
};
