#!/usr/bin/env node
import { existsSync } from 'node:fs';

// A checkout installs and compiles itself first. The published package has no scripts folder.
const checkoutSetup = new URL('../scripts/checkout.js', import.meta.url);
if (existsSync(checkoutSetup)) {
  /** @type {typeof import('../scripts/checkout.js')} */
  const { prepareCheckout } = await import(checkoutSetup.href);
  await prepareCheckout();
}
await import(new URL('../dist/cli/main.js', import.meta.url).href);
