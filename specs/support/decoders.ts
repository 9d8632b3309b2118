import { needs, type NeedsDecoder, probes, skip } from 'droidproof';

/** The types that MediaCodecList has a decoder for. A player too picks its decoder by the type alone. */
export async function decoderTypes(): Promise<string[]> {
  await needs('media-playback');
  const types = await probes.Decoders.types();
  if (types.length === 0) throw new Error('MediaCodecList has no decoder at all, though Android always has some.');
  return types;
}

export async function needsDecoder({ mime }: NeedsDecoder): Promise<void> {
  if (!(await decoderTypes()).includes(mime)) skip(`Needs a decoder for ${mime}: MediaCodecList has none.`);
}
