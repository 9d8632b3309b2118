import { createHash } from 'node:crypto';

const DEFAULT_SEED = 1;

/** Gives a whole number from 0 up to, but not including, `bound`. */
export type Random = (bound: number) => number;

/** A whole number from an environment variable, if that is set. */
export function numberFromEnvironment(name: string, least: number, most: number): number | undefined {
  const text = process.env[name]?.trim();
  if (!text) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new Error(
    `${name} is ${JSON.stringify(text)}. Set it to a whole number from ${least} to ${most}, or unset it.`,
  );
}

/** The same in every run, so that no check is flaky, unless the user asks for another. */
export function seedOfRun(): number {
  return numberFromEnvironment('DROIDPROOF_SEED', 0, Number.MAX_SAFE_INTEGER) ?? DEFAULT_SEED;
}

/** Each purpose has numbers of its own, so that a check gets the same ones whether or not others run before it. */
export function randomFor(seed: number, purpose: string): Random {
  let count = 0;
  return (bound) => createHash('sha256').update(`${seed} ${purpose} ${count++}`).digest().readUIntBE(0, 6) % bound;
}

export function pick<T>(random: Random, choices: readonly T[]): T {
  return choices[random(choices.length)] as T;
}

/** How to run a check again with those variables. */
export function howToRepeat(id: string, variables: Record<string, number>): string {
  const settings = Object.entries(variables).map(([name, value]) => `${name}=${value}`);
  return `To repeat it, put ${settings.join(' and ')} in the environment, and run with --grep ${id}.`;
}
