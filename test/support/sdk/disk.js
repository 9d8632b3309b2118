// The disk that the stand-in SDK is on, whatever room the real one has. Processes get it through NODE_OPTIONS.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { statfsSync } = fs;
fs.statfsSync = (path) => {
  const freeMib = process.env.STAND_IN_FREE_MIB;
  return { ...statfsSync(path), ...(freeMib && { bsize: 2 ** 20, bavail: Number(freeMib) }) };
};
syncBuiltinESMExports();
