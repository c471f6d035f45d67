package lacuna.job.search;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.detect.DefectKind;
import lacuna.detect.Finding;
import lacuna.ops.BadInputException;

/**
 * What a person has decided about the findings of one search, whatever their scores. Immutable.
 *
 * <p>As text, the accepted and the rejected findings are each a list, apart by spaces. An entry is
 * a whole kind, such as {@code tracks}, or one finding by its kind and strongest pixel, such as
 * {@code spots,12,40}. Beyond the first plane it also has its channel, slice and frame, as in
 * {@code spots,12,40@1,3,1}. A decision on one finding outranks that on its kind.
 */
public final class ReviewDecisions {
  public static final ReviewDecisions NONE =
      new ReviewDecisions(new LinkedHashMap<>(), Collections.emptyList());

  private static final String FIRST_PLANE = "@1,1,1";

  /** Whether to take each kind or finding that is named. */
  private final Map<String, Boolean> verdicts;

  /** What the search has missed, and is to be filled too. */
  public final List<AddedArea> added;

  private ReviewDecisions(Map<String, Boolean> verdicts, List<AddedArea> added) {
    this.verdicts = verdicts;
    this.added = Collections.unmodifiableList(added);
  }

  /**
   * Reads the texts of the keys {@code accept}, {@code reject} and {@code add}, or refuses them.
   */
  public static ReviewDecisions parse(String accept, String reject, String add) {
    Map<String, Boolean> verdicts = new LinkedHashMap<>();
    words(accept).forEach(word -> verdicts.put(checked("accept", word), true));
    words(reject)
        .forEach(
            word -> {
              if (Boolean.TRUE.equals(verdicts.put(checked("reject", word), false))) {
                throw new BadInputException(
                    "Both accept and reject name " + word + ". Leave it out of one.");
              }
            });
    return new ReviewDecisions(
        verdicts, words(add).map(AddedArea::parse).collect(Collectors.toList()));
  }

  private static Stream<String> words(String list) {
    return Pattern.compile("\\s+").splitAsStream(list).filter(word -> !word.isEmpty());
  }

  private static String checked(String key, String word) {
    String name = word.toLowerCase(Locale.ROOT);
    String kinds = DefectKind.keys().replace(", ", "|");
    if (!name.matches("(" + kinds + ")(,\\d+,\\d+(@\\d+,\\d+,\\d+)?)?")) {
      throw new BadInputException(
          (key + " does not know \"" + word + "\". List kinds such as tracks, or findings such as")
              + " spots,12,40 or spots,12,40@1,3,1 (x, y, channel, slice, frame), apart by spaces.");
    }
    return withoutFirstPlane(name);
  }

  private static String withoutFirstPlane(String name) {
    return name.endsWith(FIRST_PLANE) ? name.substring(0, name.indexOf('@')) : name;
  }

  /** Returns the entry that stands for one finding. */
  public static String nameOf(Finding finding, FoundDefects search) {
    int[] at = search.position(finding);
    return withoutFirstPlane(
        (finding.kind().key() + "," + finding.x() + "," + finding.y())
            + ("@" + at[0] + "," + at[1] + "," + at[2]));
  }

  /** Returns whether a finding is to be taken, if that has been decided. */
  public Optional<Boolean> on(Finding finding, FoundDefects search) {
    if (verdicts.isEmpty()) {
      return Optional.empty();
    }
    Boolean own = verdicts.get(nameOf(finding, search));
    return Optional.ofNullable(own != null ? own : verdicts.get(finding.kind().key()));
  }

  /** Returns these decisions with some more. One on a kind replaces those on its findings. */
  public ReviewDecisions with(Collection<String> names, boolean taken) {
    Map<String, Boolean> more = new LinkedHashMap<>(verdicts);
    for (String name : names) {
      if (!isFinding(name)) {
        more.keySet().removeIf(earlier -> earlier.startsWith(name + ","));
      }
      more.put(name, taken);
    }
    return new ReviewDecisions(more, added);
  }

  public ReviewDecisions withAdded(List<AddedArea> areas) {
    return new ReviewDecisions(verdicts, new ArrayList<>(areas));
  }

  private static boolean isFinding(String name) {
    return name.contains(",");
  }

  boolean hasVerdicts() {
    return !verdicts.isEmpty();
  }

  /** Returns the names of the single findings that have been decided on. */
  Set<String> findingNames() {
    return verdicts.keySet().stream()
        .filter(ReviewDecisions::isFinding)
        .collect(Collectors.toCollection(HashSet::new));
  }

  /** Returns the list of what is accepted, or of what is rejected. */
  public String text(boolean taken) {
    return verdicts.entrySet().stream()
        .filter(verdict -> verdict.getValue() == taken)
        .map(Map.Entry::getKey)
        .collect(Collectors.joining(" "));
  }

  public String addedText() {
    return added.stream().map(AddedArea::toString).collect(Collectors.joining(" "));
  }
}
