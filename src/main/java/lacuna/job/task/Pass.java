package lacuna.job.task;

import java.io.Serializable;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import lacuna.ops.Monitor;

/**
 * Applies one step to each of a list of numbered items, such as the blocks of an image.
 *
 * <p>The items are divided among tasks, and each task stores its results in the {@link Journal}. A
 * task whose results are already there is skipped, which is how an interrupted job resumes. Each
 * item returns a small summary, such as a count, and the summaries are added up. Larger results are
 * stored with {@link Item#keep}.
 *
 * @param <S> the type of the summary, whose size must not grow with the number of items
 */
public final class Pass<S extends Serializable> implements TaskRunner.Tasks {
  private static final int MOST_TASKS = 16384;
  private static final String SUMMARY = "summary";

  /** The work on one item. */
  public interface Step<S> {
    S run(Item item);
  }

  private final String name;
  private final int items;
  private final long bytes;
  private final Step<S> step;
  private final BinaryOperator<S> sum;
  private final Journal journal;

  Pass(String name, int items, long bytes, Step<S> step, BinaryOperator<S> sum, Journal journal) {
    this.name = name;
    this.items = items;
    this.bytes = bytes;
    this.step = step;
    this.sum = sum;
    this.journal = journal;
  }

  @Override
  public String name() {
    return journal + "/" + name;
  }

  @Override
  public int count() {
    return (items + itemsPerTask() - 1) / itemsPerTask();
  }

  private int itemsPerTask() {
    return items / MOST_TASKS + 1;
  }

  @Override
  public long bytes() {
    return bytes;
  }

  private String entry(int task) {
    return name + "-" + task;
  }

  @Override
  public void run(int task, int threads, Monitor monitor) {
    if (journal.has(entry(task))) {
      return;
    }
    int first = task * itemsPerTask();
    int count = Math.min(itemsPerTask(), items - first);
    journal.write(
        entry(task),
        values ->
            IntStream.range(0, count)
                .mapToObj(
                    i ->
                        new Item(
                            first + i,
                            threads,
                            Monitors.part(monitor, (double) i / count, (i + 1.0) / count),
                            values))
                .map(step::run)
                .reduce(sum)
                .ifPresent(summary -> values.put(SUMMARY, summary)));
  }

  /**
   * Returns the summary of all items, if there are any. They are added in order on every runner.
   */
  @SuppressWarnings("unchecked") // The journal returns what run put there.
  public Optional<S> summary() {
    return IntStream.range(0, count())
        .mapToObj(task -> (S) Objects.requireNonNull(journal.read(entry(task), SUMMARY)))
        .reduce(sum);
  }

  /** Returns a part that an item has {@linkplain Item#keep kept}, if it has one of that number. */
  public <P> Optional<P> part(int item, long number, Class<P> type) {
    return Optional.ofNullable(
        type.cast(journal.read(entry(item / itemsPerTask()), item + "/" + number)));
  }

  /** One item, with what its step may use. */
  public static final class Item {
    public final int index;
    public final int threads;
    public final Monitor monitor;
    private final Journal.Values values;

    private Item(int index, int threads, Monitor monitor, Journal.Values values) {
      this.index = index;
      this.threads = threads;
      this.monitor = monitor;
      this.values = values;
    }

    /** Keeps a large part of the item's result, such as the fill of one plane, to be read alone. */
    public void keep(long number, Serializable part) {
      values.put(index + "/" + number, part);
    }
  }
}
