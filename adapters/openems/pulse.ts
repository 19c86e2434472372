/** The solver's Gaussian pulse. Its spectrum is 20 dB down at center ± halfWidth. */
export interface Pulse {
  center: number;
  halfWidth: number;
  /** In seconds. */
  duration: number;
}

/**
 * A short pulse that covers the frequencies. The solver repeats the pulse's first sample for ever, and that sample
 * is zero only when 9·center/halfWidth is an odd multiple of π/2.
 */
export function pulseFor(frequencies: number[]): Pulse {
  const [low, high] = [frequencies[0], frequencies[frequencies.length - 1]];
  const center = (low + high) / 2;
  const widthFor = (multiple: number): number => (18 * center) / (multiple * Math.PI);
  const halfWidth = widthFor(7) >= 0.6 * (high - low) ? widthFor(7) : widthFor(5);
  return { center, halfWidth, duration: 9 / (Math.PI * halfWidth) };
}
