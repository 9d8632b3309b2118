import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../../src/support/text.js';

const folder = process.env.DROIDPROOF_DEVICE_OUTPUT;

/** Options for a test that reads the output of real devices, which is not part of the project. */
export const withSamples = { skip: !folder && 'DROIDPROOF_DEVICE_OUTPUT is not set' };

export const samplePath = (name) => join(folder, name);
export const sampleText = (name) => decodeText(readFileSync(samplePath(name)));
