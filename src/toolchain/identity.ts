import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runProgram } from '../support/child.js';
import { newSecret } from '../support/secret.js';
import { cached } from './cache.js';
import { type Jdk, jdkTool } from './jdk.js';

/** The keystore is protected by its folder's permissions; the format merely insists on a password. */
export const KEYSTORE_PASSWORD = 'droidproof';

/** What a user keeps from build to build, so that a new fixture installs over an old one. */
export interface Identity {
  keystore: string;
  /** Opens the bridge. The APK holds only its digest. */
  bridgeToken: string;
}

export async function provideIdentity(jdk: Jdk): Promise<Identity> {
  const folder = await cached('identity', async (draft) => {
    writeFileSync(join(draft, 'bridge-token'), newSecret(), { mode: 0o600 });
    await runProgram(jdkTool(jdk, 'keytool'), [
      ...['-genkeypair', '-keystore', join(draft, 'signing.p12'), '-storetype', 'PKCS12', '-alias', 'fixture'],
      ...['-storepass', KEYSTORE_PASSWORD, '-keyalg', 'RSA', '-keysize', '2048', '-validity', '10950'],
      ...['-dname', 'CN=droidproof fixture'],
    ]);
  });
  return { keystore: join(folder, 'signing.p12'), bridgeToken: readFileSync(join(folder, 'bridge-token'), 'utf8') };
}
