import type { JSX } from 'preact';
import { changeOf, number } from '../format.js';
import { type Contest, isSpeed, lookOf, wordFor } from './sides.js';

/** The band is never wider than this share of the drawing, so that a narrow interval still has a scale. */
const WIDEST_BAND = 0.4;

/** Where the candidate lies from the base, against the band of the smallest change. */
export function Interval({ contest: { change, isCount } }: { contest: Contest }): JSX.Element | null {
  const { difference, base, unit, better, smallestChange } = change;
  const sized = changeOf(change);
  if (!difference || !sized) return null;
  // A count is the same until it may have moved by a whole one.
  const isByOne = isCount && Math.abs(base ?? 0) * smallestChange < 1;
  const band = isByOne ? 1 : Math.abs(base ?? 0) * smallestChange;
  const bandWords = isByOne ? `±1 ${unit.replace(/(?<=\w\w)s$/, '')}` : `±${number(100 * smallestChange)}%`;
  const { estimate, low, high } = difference;
  // An interval from a few pairs can be many times the estimate. It then runs off the end.
  const farthest = Math.max(3 * Math.abs(estimate), 6 * band, Math.abs(base ?? 0) / 2);
  const reach = Math.max(band / WIDEST_BAND, 1.1 * Math.min(Math.max(-low, high), farthest)) || 1;
  const placeOf = (value: number): number => 50 + 50 * Math.min(Math.max(value / reach, -1), 1);
  const between = (from: number, to: number): { left: string; right: string } => ({
    left: `${placeOf(from)}%`,
    right: `${100 - placeOf(to)}%`,
  });
  const ends = (['improved', 'regressed'] as const).map((direction) => wordFor(direction, isSpeed(change)));
  const [lower, higher] = better === 'lower' ? ends : ends.toReversed();
  return (
    <div
      class="interval"
      role="img"
      aria-label={`${sized.size}, from ${sized.range}. The smallest change is ${bandWords}`}
    >
      <div class={`track ${lookOf(change)}`}>
        <span class="band" style={between(-band, band)} />
        <span
          class={`range${low < -reach ? ' open-left' : ''}${high > reach ? ' open-right' : ''}`}
          style={between(low, high)}
        />
        <span class="estimate" style={{ left: `${placeOf(estimate)}%` }} />
      </div>
      <div class="ends">
        <span>← {lower}</span>
        <span>{bandWords}</span>
        <span>{higher} →</span>
      </div>
    </div>
  );
}
