// A t-test that may be repeated after every observation. For a normal mean of zero and any variance, the Bayes factor of
// a scale-free alternative is a martingale (Lai 1976), so it passes 1/risk with at most that chance, however long one looks.

/** The alternatives: how much wider than the noise an effect is expected to be, as a variance. The widest settles gross changes early. */
const ALTERNATIVES = [
  { weight: 0.9, spread: 4 },
  { weight: 0.1, spread: 300 },
];
const LARGEST_T = 1e6;
const HALVINGS = 60;

/** The value that |t| ever exceeds, over any number of looks, with at most that chance. Infinite for too few observations. */
export function sequentialT(risk: number, observations: number): number {
  const isEnough = (t: number): boolean => evidenceOf(t, observations) >= 1 / risk;
  if (observations < 2 || !isEnough(LARGEST_T)) return Infinity;
  let [low, high] = [0, LARGEST_T];
  for (let step = 0; step < HALVINGS; step++) {
    const middle = (low + high) / 2;
    if (isEnough(middle)) high = middle;
    else low = middle;
  }
  return high;
}

function evidenceOf(t: number, observations: number): number {
  const seen = t ** 2 / (observations - 1);
  return ALTERNATIVES.reduce((total, { weight, spread }) => {
    const widening = 1 + observations * spread;
    return total + (weight * ((1 + seen) / (1 + seen / widening)) ** (observations / 2)) / Math.sqrt(widening);
  }, 0);
}
