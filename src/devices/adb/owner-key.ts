import { createPublicKey, publicDecrypt } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** adb signs the token as though it were a SHA-1 digest, so PKCS #1 puts this in front of it. */
const SHA1_PREFIX = Buffer.from('3021300906052b0e03021a05000414', 'hex');

/** Where an adb server keeps the key that it makes when it first starts. */
export function ownerKeyFiles(env: NodeJS.ProcessEnv = process.env): string[] {
  const folders = [join(homedir(), '.android'), env.ANDROID_USER_HOME];
  return folders.flatMap((folder) => (folder ? [join(folder, 'adbkey')] : []));
}

export function isSignedBy(keyFiles: string[], token: Buffer, signature: Buffer): boolean {
  return keyFiles.some((file) => {
    try {
      const signed = publicDecrypt(createPublicKey(readFileSync(file)), signature);
      return signed.equals(Buffer.concat([SHA1_PREFIX, token]));
    } catch {
      return false;
    }
  });
}
