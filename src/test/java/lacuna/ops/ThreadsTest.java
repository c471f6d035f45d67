package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import lacuna.testing.ImageWithTruth;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Threads, progress and cancelling, for every method. */
class ThreadsTest {
  /** One piece that is large enough to be shared among threads, and some packs of small ones. */
  private static final ImageWithTruth PROBLEM =
      ImageWithTruth.of(
          (x, y, z) -> Math.sin(x / 9.0) * Math.cos(y / 13.0) + (x * y % 7) / 50.0,
          (x, y, z) -> y < 120 ? x % 9 != 0 || y % 2 == 0 : x % 6 < 2 && y % 6 > 2,
          200,
          320);

  /** The learning methods share their work by blocks, of which this smaller image has several. */
  private static final ImageWithTruth BLOCKS = ImageWithTruth.random(1, 110, 70);

  private static InpaintOptions brief(Method method) {
    InpaintOptions options = InpaintOptions.defaults();
    return method.defaults().containsKey("iterations") ? options.withIterations(8) : options;
  }

  @ParameterizedTest
  @EnumSource
  void isTheSameForAnyThreadCountAndBesideOtherCalls(Method method) {
    ImageWithTruth problem = method.defaults().containsKey("iterations") ? PROBLEM : BLOCKS;
    CompletableFuture<float[]> alone =
        CompletableFuture.supplyAsync(
            () -> problem.fill(method, brief(method).withThreads(1)).pixels());
    float[] shared = problem.fill(method, brief(method).withThreads(3)).pixels();
    assertArrayEquals(alone.join(), shared);
  }

  /** So many runs are read in several bands, and some holes lie in two. */
  @Test
  void groupsManySmallHolesAlikeForAnyThreadCount() {
    ImageWithTruth specks =
        ImageWithTruth.of(
            (x, y, z) -> Math.exp(y / 60.0) * (x * y % 7),
            (x, y, z) -> x % 8 < 2 && (y + x / 8) % 12 < 7,
            512,
            512);
    assertArrayEquals(
        specks.fill(Method.BIHARMONIC, InpaintOptions.defaults().withThreads(1)).pixels(),
        specks.fill(Method.BIHARMONIC, InpaintOptions.defaults().withThreads(3)).pixels());
  }

  @ParameterizedTest
  @EnumSource
  void stopsAtOnceWhenCancelledAndLeavesNoThreads(Method method) {
    AtomicInteger asked = new AtomicInteger();
    Monitor monitor =
        new Monitor() {
          @Override
          public boolean isCancelled() {
            return asked.incrementAndGet() > 20;
          }
        };
    InpaintOptions options = InpaintOptions.defaults().withThreads(3).withMonitor(monitor);
    assertThrows(CancellationException.class, () -> PROBLEM.fill(method, options));
    assertTrue(asked.get() < 30, "asked " + asked);
    Stream<String> names = Thread.getAllStackTraces().keySet().stream().map(Thread::getName);
    assertEquals(List.of(), names.filter(name -> name.startsWith("Lacuna worker")).toList());
  }

  @ParameterizedTest
  @EnumSource
  void progressRisesToOne(Method method) {
    List<Double> shown = new ArrayList<>();
    Monitor monitor =
        new Monitor() {
          @Override
          public void progress(double fraction) {
            shown.add(fraction);
          }
        };
    ImageWithTruth.random(1, 40, 40).fill(method, InpaintOptions.defaults().withMonitor(monitor));
    assertEquals(shown.stream().sorted().toList(), shown);
    assertEquals(1, shown.get(shown.size() - 1));
    assertTrue(shown.size() > 2, shown.toString());
  }
}
