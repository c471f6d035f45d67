package lacuna.core;

/**
 * Random numbers that depend only on a seed and an index, so that neither threads nor the order of
 * work can change them. The generator is SplitMix64 (Steele, Lea and Flood 2014).
 */
public final class CounterRandom {
  private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;

  private CounterRandom() {}

  /** Returns 64 random bits, which can serve as another seed. */
  public static long bits(long seed, long index) {
    return hash(mix(seed) + index * GOLDEN_GAMMA);
  }

  /** Spreads a number over 64 bits. Unfinished Zarr runs store such hashes, so they must stay. */
  public static long hash(long value) {
    return mix(value + GOLDEN_GAMMA);
  }

  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }

  /** Returns a number from 0 up to 1. */
  public static double uniform(long seed, long index) {
    return (bits(seed, index) >>> 11) * 0x1p-53;
  }

  /** Returns a standard normal number, by the Box–Muller transform. */
  public static double gaussian(long seed, long index) {
    long bits = bits(seed, index);
    double radius = Math.sqrt(-2 * Math.log(((bits >>> 32) + 1) * 0x1p-32));
    return radius * Math.cos(2 * Math.PI * (bits & 0xFFFFFFFFL) * 0x1p-32);
  }
}
