import type { Duplex } from 'node:stream';

/** Long enough for a caller to follow a reply with its next request, which acknowledges it too. */
const QUIET_MS = 1;

/**
 * The adb server leaves Nagle's algorithm on for its clients, so it holds a small message back until the one before has
 * been acknowledged. A client with nothing to say delays that: by 40 ms on Linux. Node cannot ask for an early
 * acknowledgement, so this writes `filler`, which carries one. Each of the stream's other writes must be a whole message.
 */
export function acknowledgePromptly(socket: Duplex & { bytesWritten: number }, filler: Buffer): void {
  let writtenBefore: number | undefined;
  const timer = setTimeout(() => {
    if (socket.writable && socket.bytesWritten === writtenBefore) socket.write(filler);
  }, QUIET_MS).unref();
  socket.on('data', () => {
    writtenBefore = socket.bytesWritten;
    timer.refresh();
  });
}
