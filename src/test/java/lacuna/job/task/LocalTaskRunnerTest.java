package lacuna.job.task;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import lacuna.core.InsufficientMemoryException;
import lacuna.ops.BadInputException;
import lacuna.ops.Monitor;
import org.junit.jupiter.api.Test;

/** What happens when tasks fail. A task's share of four threads tells how many run at once. */
class LocalTaskRunnerTest {
  private record Four(BiConsumer<Integer, Integer> task) implements TaskRunner.Tasks {
    @Override
    public String name() {
      return "four";
    }

    @Override
    public int count() {
      return 4;
    }

    @Override
    public long bytes() {
      return 1;
    }

    @Override
    public void run(int index, int threads, Monitor monitor) {
      task.accept(index, threads);
    }
  }

  private static void run(BiConsumer<Integer, Integer> task) {
    new LocalTaskRunner(4).run(new Four(task), Monitor.NONE);
  }

  @Test
  void runsFewerTasksAtOnceUntilTheyFit() {
    Set<Integer> done = ConcurrentHashMap.newKeySet();
    run(
        (index, threads) -> {
          if (threads == 1) {
            throw new BadInputException("Any words.", new InsufficientMemoryException(""));
          }
          if (threads == 2) {
            throw new OutOfMemoryError();
          }
          done.add(index);
        });
    assertEquals(Set.of(0, 1, 2, 3), done);
  }

  @Test
  void givesUpWhenOneTaskAloneDoesNotFit() {
    BadInputException full =
        new BadInputException("Any words.", new InsufficientMemoryException(""));
    assertSame(
        full,
        assertThrows(
            BadInputException.class,
            () ->
                run(
                    (index, threads) -> {
                      throw full;
                    })));
  }

  @Test
  void doesNotRetryOtherFailures() {
    AtomicInteger most = new AtomicInteger();
    assertThrows(
        BadInputException.class,
        () ->
            run(
                (index, threads) -> {
                  most.accumulateAndGet(threads, Math::max);
                  throw new BadInputException("The chunk is corrupt.");
                }));
    assertEquals(1, most.get());
  }
}
