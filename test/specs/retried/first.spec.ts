import { keptIt } from './shared.js';

// Each check's title starts with the status that it must end with, under --retries 1.
keptIt('R-1 failed: by an imported hook', () => undefined);
