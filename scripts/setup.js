import { prepareCheckout } from './checkout.js';

await prepareCheckout({ installed: process.argv.includes('--installed') });
