import type { UiFrame } from 'droidproof';

/** Frames that gfxinfo counted, but whose reports Android dropped because three were already waiting. */
export function unreported(recorded: readonly UiFrame[]): number {
  return recorded.reduce((sum, { lostReports }) => sum + lostReports, 0);
}

/** How many more frames gfxinfo calls janky than can have been: those that the app saw to be, and those it never saw. */
export function jankyInExcess(
  janky: number | null | undefined,
  recorded: readonly UiFrame[],
  isLate: (frame: UiFrame) => boolean,
): number {
  return (janky ?? NaN) - recorded.filter(isLate).length - unreported(recorded);
}
