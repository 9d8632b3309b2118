import { howToRepeat, numberFromEnvironment, type Random, randomFor, seedOfRun } from './seeded.js';
import { shrink } from './shrink.js';

/** On a farm a call can take a third of a second. With both of these a check stays within its time limit. */
const SEARCH_MS = 40_000;
const SHRINK_MS = 60_000;
const MOST_SEQUENCES = 100_000;

export interface Failure {
  /** How many of the calls had been made. */
  after: number;
  /** Sequences with the same complaint show the same fault. */
  complaint: string;
}

/** A call is its own description, such as `seekTo(500)`. */
export interface Subject<Call extends string> {
  id: string;
  /** How many sequences to try, unless the user asks for a number. */
  sequences: number;
  generate(random: Random): Call[];
  /** Makes the calls on something new. While shrinking, it need not wait as long for what did not come before. */
  attempt(calls: readonly Call[], isShrinking: boolean): Promise<Failure | undefined>;
  /** False for a part of a failing sequence that cannot show its fault, and so need not be tried. */
  couldFailAlike?(part: readonly Call[], failing: readonly Call[]): boolean;
}

export function sequencesAskedFor(): number | undefined {
  return numberFromEnvironment('DROIDPROOF_SEQUENCES', 1, MOST_SEQUENCES);
}

/** Tries seeded sequences until one fails. The report has the seed and, for a failure, the shortest sequence. */
export async function trySequences<Call extends string>(
  subject: Subject<Call>,
  now = (): number => performance.now(),
): Promise<{ hasFailed: boolean; report: string }> {
  const [seed, asked, began] = [seedOfRun(), sequencesAskedFor(), now()];
  let [tried, made] = [0, 0];
  while (asked ? tried < asked : tried < subject.sequences && now() - began < SEARCH_MS) {
    const calls = subject.generate(randomFor(seed, `${subject.id} ${++tried}`));
    const repeat = howToRepeat(subject.id, { DROIDPROOF_SEED: seed, DROIDPROOF_SEQUENCES: tried });
    const origin = `That was sequence ${tried} of seed ${seed}. ${repeat}`;
    const failure = await subject.attempt(calls, false).catch((error: unknown) => {
      // After a crash, or with the device gone, nothing more can be tried in this check.
      if (error instanceof Error) error.message += `\nIt happened during: ${calls.join(', ')}.\n${origin}`;
      throw error;
    });
    if (failure) return { hasFailed: true, report: `${await explain(subject, calls, failure, now)}\n${origin}` };
    made += calls.length;
  }
  return { hasFailed: false, report: `Seed ${seed}: ${tried} sequences, with ${made} calls in all.` };
}

async function explain<Call extends string>(
  subject: Subject<Call>,
  calls: readonly Call[],
  { after, complaint }: Failure,
  now: () => number,
): Promise<string> {
  const [found, deadline] = [calls.slice(0, after), now() + SHRINK_MS];
  let hasBroken = false;
  const failsAlike = async (part: readonly Call[]): Promise<boolean> => {
    if (subject.couldFailAlike?.(part, found) === false) return false;
    try {
      return (await subject.attempt(part, true))?.complaint === complaint;
    } catch {
      // The failure that has been found is the one to report.
      hasBroken = true;
      return false;
    }
  };
  const { steps, isShortest } = await shrink(found, failsAlike, () => !hasBroken && now() < deadline);
  const heading = isShortest ? 'The shortest failing sequence' : 'Shrinking stopped early, at this failing sequence';
  return `${complaint}\n${heading}: ${steps.join(', ') || 'no calls at all'}.\nIt was cut down from: ${found.join(', ')}.`;
}
