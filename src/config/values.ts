import { InvalidArgumentError } from 'commander';
import { messageOf } from '../support/errors.js';

const MOST_ITERATIONS = 1000;
const MOST_RETRIES = 10;

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function parsePattern(value: string): RegExp {
  try {
    return new RegExp(value);
  } catch (error) {
    throw new InvalidArgumentError(`${messageOf(error)}. Put a backslash before a character that is meant literally.`);
  }
}

export function parseCount(value: string): number {
  if (/^[1-9]\d*$/.test(value) && Number(value) <= MOST_ITERATIONS) return Number(value);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_ITERATIONS}.`);
}

export function parseRetries(value: string): number {
  if (/^\d+$/.test(value) && Number(value) <= MOST_RETRIES) return Number(value);
  throw new InvalidArgumentError(`Give a whole number from 0 to ${MOST_RETRIES}.`);
}

export function parseShard(value: string): { index: number; count: number } {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(value)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Give the part and the number of parts, counting from 1, as in 2/4.');
}
