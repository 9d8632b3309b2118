// Sound as Visualizer would capture it, for testing the analysis.

export const CAPTURE_SIZE = 1024;

/** Notes one after another, as samples from -1 to 1. A note with no pitch is a rest. */
export function synthesise(notes, sampleRate) {
  return notes.flatMap(({ hertz, ms }) =>
    Array.from({ length: Math.round((ms * sampleRate) / 1000) }, (_, index) =>
      hertz ? Math.sin((2 * Math.PI * hertz * index) / sampleRate) : 0,
    ),
  );
}

/** Rounded down to `steps` on either side of zero, as before API 29. */
export function eightBits(signal, steps = 126) {
  return Uint8Array.from(signal, (value) => 128 + Math.floor(value * steps));
}

/** A capture at every interval, from the signal's start at 0 ms until 100 ms after its end. */
export function capturesOf(signal, { sampleRate = 48000, intervalMs = 10, steps = 126, peakDb = -24 } = {}) {
  const captures = [];
  for (let ms = 0; ms < (1000 * signal.length) / sampleRate + 100; ms += intervalMs) {
    const from = Math.round((ms * sampleRate) / 1000) - CAPTURE_SIZE;
    const window = Array.from({ length: CAPTURE_SIZE }, (_, index) => signal[from + index] ?? 0);
    const samples = eightBits(window, steps);
    captures.push({ ms, peakDb, samples: samples.every((sample) => sample === 128) ? new Uint8Array() : samples });
  }
  return captures;
}
