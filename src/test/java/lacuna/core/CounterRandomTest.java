package lacuna.core;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeds and stored fingerprints keep their meaning. The JDK's SplitMix64 is the oracle. */
class CounterRandomTest {
  @ParameterizedTest
  @ValueSource(longs = {0, 1, -1, Long.MIN_VALUE, 123_456_789_012L})
  void aHashIsTheFirstNumberFromThatState(long value) {
    assertEquals(new SplittableRandom(value).nextLong(), CounterRandom.hash(value));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 1000})
  void anIndexSkipsAhead(int index) {
    assertEquals(
        new SplittableRandom(0).longs(index + 1).toArray()[index], CounterRandom.bits(0, index));
  }
}
