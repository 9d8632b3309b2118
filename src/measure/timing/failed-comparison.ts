import { stripVTControlCharacters } from 'node:util';
import type { Timing } from './timing-excuse.js';

/** How `expect` words a failed toBeLessThan or one of its three relatives. Its error has the numbers nowhere else. */
const COMPARISON = /^Expected: ([<>])=? (-?[\d.e+-]+)n?\nReceived: +(-?[\d.e+-]+)n?$/m;

/**
 * The timing behind a failed comparison of two numbers, if that is what the message tells of. Their unit is unknown, so
 * they are taken as milliseconds, and twice an upper limit or half a lower one is gross.
 */
export function timingOfComparison(message: string): Timing | undefined {
  const [, operator, expected, received] = COMPARISON.exec(stripVTControlCharacters(message)) ?? [];
  if (!operator) return undefined;
  const [name, value, limit] = ['The value', Number(received), Number(expected)];
  return operator === '<'
    ? { name, value, atMost: limit, gross: limit + Math.abs(limit) }
    : { name, value, atLeast: limit, gross: limit - Math.abs(limit) / 2 };
}
