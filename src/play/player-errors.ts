import { MediaError } from '../bridge/types/media.js';

const NOT_MEDIA = 'the file is not media that this device knows, or it is empty, damaged or cut short';

const CAUSES: Record<number, string> = {
  [MediaError.IO]: 'the file could not be read to its end, so it may be cut short',
  [MediaError.MALFORMED]: 'the file is damaged or cut short',
  [MediaError.UNSUPPORTED]: 'this device has no decoder for the file’s format',
  [MediaError.SYSTEM]: NOT_MEDIA,
};

/** The two codes of `onError`, in plain words. */
export function describePlayerError(what: number, extra: number): string {
  const cause = what === MediaError.SERVER_DIED ? 'the device’s media server died' : CAUSES[extra];
  return `MediaPlayer reported error (${what}, ${extra})${cause ? `: ${cause}` : ''}.`;
}

/** An exception from giving the player its source, in plain words. */
export function describeRefusal(message: string): string {
  return `MediaPlayer refused the file (${message}): ${NOT_MEDIA}.`;
}
