import adbkit, { type Client } from '@devicefarmer/adbkit';
import { LOOPBACK } from '../../support/ports.js';

export function adbClient(port: number): Client {
  // adbkit runs `bin start-server` when it is refused, which would leave a server that nobody stops.
  return adbkit.Adb.createClient({ host: LOOPBACK, port, bin: 'the adb server is not running' });
}
