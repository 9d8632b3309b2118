/** The power at each frequency from 0 to half the sample rate, for a signal padded with zeros to `size`, a power of two. */
export function powerSpectrum(signal: ArrayLike<number>, size: number): Float64Array {
  const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
  for (let index = 0, reversed = 0; index < signal.length; index++) {
    real[reversed] = signal[index]!;
    let bit = size >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
  }
  for (let half = 1; half < size; half *= 2) {
    for (let offset = 0; offset < half; offset++) {
      const cos = Math.cos((Math.PI * offset) / half);
      const sin = -Math.sin((Math.PI * offset) / half);
      for (let even = offset; even < size; even += 2 * half) {
        const odd = even + half;
        const turnedReal = real[odd]! * cos - imaginary[odd]! * sin;
        const turnedImaginary = real[odd]! * sin + imaginary[odd]! * cos;
        real[odd] = real[even]! - turnedReal;
        imaginary[odd] = imaginary[even]! - turnedImaginary;
        real[even]! += turnedReal;
        imaginary[even]! += turnedImaginary;
      }
    }
  }
  return real.subarray(0, size / 2).map((value, bin) => value ** 2 + imaginary[bin]! ** 2);
}
