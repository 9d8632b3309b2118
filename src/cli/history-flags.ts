import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ProfilePair } from '../regression/compare/pairing.js';
import { parseCount, parseFolder, parseSmallestChange } from '../config/values.js';

/** The flags of `HistoryOptions`. */
export function withHistoryFlags(command: Command): Command {
  return command
    .option(
      '--history <dir>',
      'earlier runs to compare with (default: reports/history, for a run under reports/)',
      parseFolder,
    )
    .option('--no-history', 'neither read nor write history')
    .option('--keep-runs <n>', 'how many runs history keeps (default: 200)', parseCount)
    .addOption(smallestChangeOption());
}

export function smallestChangeOption(usual = '5%'): Option {
  const description = `the smallest change worth reporting, as 10% or player.*=10%; repeatable (default: ${usual})`;
  return new Option('--smallest-change <change>', description).argParser(parseSmallestChange);
}

export function parsePair(value: string, earlier: ProfilePair[] = []): ProfilePair[] {
  const [, base, current] = /^([^=]+)=([^=]+)$/.exec(value) ?? [];
  if (base && current)
    return [...earlier.filter((pair) => pair.base !== base || pair.current !== current), { base, current }];
  throw new InvalidArgumentError('Give two profiles as BASE=PROFILE.');
}
