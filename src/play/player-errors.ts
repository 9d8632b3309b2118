import { MediaError } from '../bridge/types/media.js';

const NOT_MEDIA = 'the file is not media that this device knows, or it is empty, damaged or cut short';

const CAUSES: Record<number, string> = {
  [MediaError.IO]: 'the file could not be read to its end, so it may be cut short',
  [MediaError.MALFORMED]: 'the file is damaged or cut short',
  [MediaError.UNSUPPORTED]: 'this device has no decoder for the file’s format',
  [MediaError.SYSTEM]: NOT_MEDIA,
};

/** By MEDIA_INFO_AUDIO_NOT_PLAYING and MEDIA_INFO_VIDEO_NOT_PLAYING. */
const UNPLAYED_TRACKS: Record<number, string> = { 804: 'sound', 805: 'video' };

/** The two codes of `onError`, in plain words. */
export function describePlayerError(what: number, extra: number): string {
  const cause = what === MediaError.SERVER_DIED ? 'the device’s media server died' : CAUSES[extra];
  return `MediaPlayer reported error (${what}, ${extra})${cause ? `: ${cause}` : ''}.`;
}

/** Nothing unless the code of `onInfo` says that a track is left out. */
export function describeUnplayedTrack(what: number): string | undefined {
  const track = UNPLAYED_TRACKS[what];
  return track && `Its ${track} did not play: this device could not decode it.`;
}

/** An exception from giving the player its source, in plain words. */
export function describeRefusal(message: string): string {
  return `MediaPlayer refused the file (${message}): ${NOT_MEDIA}.`;
}
