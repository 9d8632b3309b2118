import { createRequire } from 'node:module';

// jStat has no type declarations.
const { studentt } = createRequire(import.meta.url)('jstat') as {
  studentt: { inv(probability: number, degreesOfFreedom: number): number };
};

/** The value that Student's t exceeds, in either direction, with the given probability. */
export function criticalT(probability: number, degreesOfFreedom: number): number {
  return -studentt.inv(probability / 2, degreesOfFreedom);
}
