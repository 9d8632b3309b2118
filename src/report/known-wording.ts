// What the reports say of known failures.

import type { KnownMarks } from '../record/run-record.js';

export const KNOWN_FAILURE = 'Known failure';

export function whyKnown({ reason }: { reason: string }): string {
  return reason.replace(/\s+/g, ' ').trim() || 'no reason was given';
}

/** A line that says how a check stands to its entry, and any more with the difference. Nothing if it has no entry. */
export function describeKnown({ known, unlikeKnown, wasKnown }: KnownMarks): string | undefined {
  if (known) return `${KNOWN_FAILURE}: ${whyKnown(known)}`;
  if (unlikeKnown) return `Not its known failure (${whyKnown(unlikeKnown)}).\n${unlikeKnown.difference}`;
  return (
    wasKnown && `Its known failure is gone (${whyKnown(wasKnown)}). Remove or narrow the entry in known-failures.json.`
  );
}
