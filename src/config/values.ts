// The rules for a value, which are the same in a flag and in the config file.

import { InvalidArgumentError } from 'commander';
import { GPU_MODES } from '../devices/emulator/settings.js';
import type { SmallestChange } from '../regression/compare/smallest-change.js';
import { messageOf } from '../support/errors.js';
import { isFile } from '../support/files.js';

const MOST_ITERATIONS = 1000;
const MOST_RETRIES = 10;
const LONGEST_LIMIT_SECONDS = 86_400;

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

export function parseSmallestChange(value: string, earlier: SmallestChange[] = []): SmallestChange[] {
  const [, metric, percent] = /^(?:(.+)=)?(\d{1,4}(?:[.,]\d+)?) ?%$/.exec(value.trim()) ?? [];
  const share = Number(percent?.replace(',', '.')) / 100;
  if (share > 0) return [...earlier, { metric, share }];
  throw new InvalidArgumentError('Give a percentage above 0 with its sign, as in 10% or player.prepare=20%.');
}

export function parseFolder(value: string): string {
  if (value && !isFile(value)) return value;
  throw new InvalidArgumentError('Give a folder, which need not exist yet.');
}

export function parseSeconds(value: string): number {
  if (/^\d+$/.test(value) && Number(value) <= LONGEST_LIMIT_SECONDS) return Number(value);
  throw new InvalidArgumentError(`Give a whole number of seconds, up to ${LONGEST_LIMIT_SECONDS}.`);
}

export function parseTimeLimit(value: string): number {
  if (/^0+$/.test(value)) throw new InvalidArgumentError('Give at least 1 second.');
  return parseSeconds(value);
}

export function parseGpu(value: string): string {
  if (GPU_MODES.some((mode) => mode === value)) return value;
  throw new InvalidArgumentError(`Allowed choices are ${GPU_MODES.join(', ')}.`);
}
