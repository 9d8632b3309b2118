import { sum } from '../statistics.js';
import { lengthOf } from '../timing/timing-excuse.js';
import { blindSpans, type Moment } from './moments.js';
import { matchTones, melodyOf, type Tone, tonesIn } from './tones.js';

/** The recorder must have been held up for this long to have missed a note. */
const MISSABLE_MS = 120;
/** How long after the last sound a note may have been that was missed. */
const LAST_NOTE_MS = 300;

export interface ExpectedMelody {
  hertz: readonly number[];
  /** For how long the last tone must be heard. */
  lastingMs: number;
  /** Whether other tones may follow them. */
  allowsMore?: boolean;
}

export interface MelodyVerdict {
  /** `unsure` if all that is amiss could have happened while the recorder was held up. */
  outcome: 'right' | 'wrong' | 'incomplete' | 'unsure' | 'silent';
  tones: Tone[];
  /** What was heard and what was expected. */
  text: string;
}

export function judgeMelody(
  moments: readonly Moment[],
  { hertz, lastingMs, allowsMore }: ExpectedMelody,
): MelodyVerdict {
  const tones = melodyOf(moments).slice(0, allowsMore ? hertz.length : undefined);
  const lastSound = moments.findLast(({ sound }) => sound);
  const expected = `${hertz.map(Math.round).join(', ')} Hz${lastingMs > 0 ? ` for ${lastingMs} ms` : ''}`;
  const verdict = (outcome: MelodyVerdict['outcome'], heard = describeTones(tones)): MelodyVerdict => ({
    outcome,
    tones,
    text: `Expected ${expected}, and heard ${heard}.`,
  });
  if (!lastSound) return verdict('silent', 'nothing');
  const match = matchTones(tones, hertz);
  if (match === 'wrong') return verdict('wrong');
  const last = tones.at(-1);
  // A player that stutters gets no credit for its silences.
  const pieces = last ? tonesIn(moments).filter(({ fromMs, toMs }) => fromMs >= last.fromMs && toMs <= last.toMs) : [];
  const lastedMs = sum(pieces.map(lengthOf));
  if (match === 'right' && lastedMs >= lastingMs) return verdict('right');
  const firstSoundMs = moments.find(({ sound }) => sound)!.ms;
  const blindMs = blindSpans(moments, MISSABLE_MS)
    .filter(({ fromMs, toMs }) => toMs >= firstSoundMs && fromMs <= lastSound.ms + LAST_NOTE_MS)
    .reduce((sum, span) => sum + lengthOf(span), 0);
  const missingMs = (hertz.length - tones.length) * MISSABLE_MS + Math.max(0, lastingMs - lastedMs);
  return verdict(blindMs >= missingMs ? 'unsure' : 'incomplete');
}

export function describeTones(tones: readonly Tone[]): string {
  const each = tones.map((tone) => `${Math.round(tone.hertz)} Hz for ${Math.round(lengthOf(tone))} ms`);
  return each.join(', ') || 'sound with no steady pitch';
}
