/**
 * The shortest part of a failing sequence that still fails: the same steps in the same order, with some left out.
 * `isShortest` is false if the time ran out first.
 */
export async function shrink<Step>(
  failing: readonly Step[],
  fails: (steps: readonly Step[]) => Promise<boolean>,
  hasTime: () => boolean,
): Promise<{ steps: readonly Step[]; isShortest: boolean }> {
  let steps = failing;
  const passed = new Set<string>();
  const takeFirstFailing = async (candidates: Iterable<readonly Step[]>): Promise<boolean> => {
    for (const candidate of candidates) {
      if (!hasTime()) return false;
      const key = JSON.stringify(candidate);
      if (!passed.has(key) && (await fails(candidate))) {
        steps = candidate;
        return true;
      }
      passed.add(key);
    }
    return false;
  };
  while (await takeFirstFailing(withOneGap(steps)));
  // Some steps can go only together with others that are not beside them.
  await takeFirstFailing(shorterParts(steps));
  return { steps, isShortest: hasTime() };
}

/** The largest gaps first. */
function* withOneGap<Step>(steps: readonly Step[]): Generator<Step[]> {
  for (let gap = steps.length; gap > 0; gap--) {
    for (let at = 0; at + gap <= steps.length; at++) yield steps.toSpliced(at, gap);
  }
}

/** The shortest first. */
function* shorterParts<Step>(steps: readonly Step[]): Generator<Step[]> {
  for (let length = 1; length < steps.length; length++) yield* partsOf(steps, length);
}

function* partsOf<Step>(steps: readonly Step[], length: number): Generator<Step[]> {
  if (length === 0) {
    yield [];
    return;
  }
  for (const [at, first] of steps.slice(0, steps.length - length + 1).entries()) {
    for (const rest of partsOf(steps.slice(at + 1), length - 1)) yield [first, ...rest];
  }
}
