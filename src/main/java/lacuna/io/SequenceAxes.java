package lacuna.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Works out the channels, slices and frames of an image sequence from file names such as {@code
 * cell_t03_z10_c2}.
 */
final class SequenceAxes {
  private static final Pattern FIELD = Pattern.compile("([a-z]*)[-_ ]?0*(\\d+)");

  /** The words that stand before a number along C, Z and T. */
  private static final String[] WORDS = {"c|ch|chan|channel", "z|slice", "t|tp|time|frame"};

  private SequenceAxes() {}

  /**
   * Returns the axes of some files, if every number that varies follows a word for an axis and
   * there is one file for each combination.
   *
   * @param files in the order of their numbers
   */
  static Optional<StackExtent> of(Collection<Path> files) throws UnreadableFileException {
    Set<String> patterns = new HashSet<>();
    List<String> words = new ArrayList<>();
    List<Set<String>> numbers = new ArrayList<>();
    for (Path file : files) {
      String stem = FileNames.stem(file).toLowerCase(Locale.ROOT);
      patterns.add(stem.replaceAll("\\d+", "0"));
      Matcher field = FIELD.matcher(stem);
      for (int i = 0; field.find(); i++) {
        if (i == words.size()) {
          words.add(field.group(1));
          numbers.add(new HashSet<>());
        }
        numbers.get(i).add(field.group(2));
      }
    }
    StringBuilder order = new StringBuilder();
    List<Long> sizes = new ArrayList<>();
    for (int i = words.size() - 1; i >= 0; i--) {
      for (int axis = 0; axis < WORDS.length; axis++) {
        if (numbers.get(i).size() > 1 && words.get(i).matches(WORDS[axis])) {
          order.append("CZT".charAt(axis));
          sizes.add((long) numbers.get(i).size());
        }
      }
    }
    boolean named =
        patterns.size() == 1
            && numbers.stream().filter(set -> set.size() > 1).count() == sizes.size();
    return named
            && sizes.stream().mapToDouble(Long::doubleValue).reduce(1, (a, b) -> a * b)
                == files.size()
        ? Optional.of(
            new StackExtent(order.toString(), sizes.stream().mapToLong(Long::longValue).toArray()))
        : Optional.empty();
  }
}
