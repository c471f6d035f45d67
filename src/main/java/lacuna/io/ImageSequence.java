package lacuna.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.image.SampleType;

/** A folder's images as one stack, in the order of the numbers in their names. */
public final class ImageSequence {
  private static final Pattern NUMBER = Pattern.compile("0*(\\d+)");

  private ImageSequence() {}

  /** Returns the files of a folder that are not hidden, in order of name. */
  public static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(file -> Files.isRegularFile(file) && !FileNames.name(file).startsWith("."))
          .sorted()
          .collect(Collectors.toList());
    }
  }

  /**
   * Opens a folder. Single planes lie along the axes that their names give, or else are slices.
   * Stacks become frames.
   *
   * @param others files that are no part of the stack, such as its mask
   */
  public static ImageSource open(Path folder, List<Path> others) {
    List<Path> files = UnreadableFileException.refusing(folder, () -> members(folder, others));
    return ImageSource.of(folder, () -> read(files));
  }

  private static List<Path> members(Path folder, List<Path> others) throws IOException {
    if (!Files.isDirectory(folder)) {
      throw new UnreadableFileException(
          "is not a folder, which a sequence must be. Name the folder of its files.");
    }
    List<Path> files = list(folder);
    files.removeIf(
        file ->
            !ImageFormats.named(file).isPresent()
                || others.stream().anyMatch(other -> AtomicOutputs.isSame(file, other)));
    if (files.isEmpty()) {
      throw new UnreadableFileException(
          "holds no " + ImageFormats.names() + " image. Subfolders are not searched.");
    }
    files.sort(Comparator.comparing(ImageSequence::sortKey));
    return files;
  }

  /** Puts each number's length before it, so that 2 comes before 10. */
  private static String sortKey(Path file) {
    Matcher number = NUMBER.matcher(FileNames.stem(file).toLowerCase(Locale.ROOT));
    StringBuffer key = new StringBuffer();
    while (number.find()) {
      number.appendReplacement(key, String.format(Locale.ROOT, "%03d$1", number.group(1).length()));
    }
    return number.appendTail(key).toString();
  }

  private static FileImage read(List<Path> files) throws IOException {
    Map<Path, FileImage> parts = new LinkedHashMap<>();
    Set<Path> done = new HashSet<>();
    for (Path file : files) {
      if (!done.contains(file.toAbsolutePath().normalize())) {
        try (ImageSource source = ImageFormats.open(file)) {
          parts.put(file, source.readOnly());
          done.addAll(source.files);
        }
      }
    }
    FileImage first = parts.values().iterator().next();
    List<FileImage> images = new ArrayList<>(parts.values());
    boolean flat = first.slices * first.frames == 1;
    StackExtent places =
        SequenceAxes.of(parts.keySet())
            .filter(
                named ->
                    flat
                        && (named.channels == 1
                            || (first.channels == 1 && !first.metadata.indexed)))
            .orElse(new StackExtent(flat ? "Z" : "T", images.size()));
    List<Object> planes = new ArrayList<>();
    List<String> labels = new ArrayList<>();
    int packed = first.metadata.rgb && first.type == SampleType.UINT8 ? 3 : 1;
    for (int n = 0; n < images.size(); n++) {
      FileImage part = images.get(places.position(n));
      requireAlike(first, part);
      planes.addAll(Arrays.asList(part.planes()));
      labels.addAll(Collections.nCopies(first.planeCount() / packed, part.metadata.title));
    }
    StackExtent extent =
        new StackExtent(
            "CZT",
            (long) first.channels * places.channels,
            (long) first.slices * places.slices,
            (long) first.frames * places.frames);
    FileMetadata metadata = first.metadata;
    metadata.imagej.sliceLabels = labels.toArray(new String[0]);
    // These describe the first file alone.
    metadata.imagej.roi = null;
    metadata.imagej.overlay = null;
    metadata.imagej.properties = null;
    metadata.fitsFloat = parts.values().stream().allMatch(part -> part.metadata.fitsFloat);
    metadata.notes.replaceAll(
        note -> "starts with a file that" + note.substring(metadata.title.length()));
    FileImage stack =
        new FileImage(first.type, first.width, first.height, extent, planes::get, metadata);
    metadata.notes.add(
        "is read as "
            + stack
            + ", from "
            + labels.get(0)
            + " to "
            + labels.get(labels.size() - 1)
            + ".");
    return stack;
  }

  private static void requireAlike(FileImage first, FileImage next) throws UnreadableFileException {
    String difference = "";
    if (!next.toString().equals(first.toString()) || next.metadata.rgb != first.metadata.rgb) {
      difference = " is " + next + " but " + first.metadata.title + " is " + first;
    } else if (!Arrays.equals(colours(first), colours(next))) {
      difference = " has another palette than " + first.metadata.title;
    }
    if (!difference.isEmpty()) {
      throw new UnreadableFileException(
          "is not one stack: "
              + next.metadata.title
              + difference
              + ". Move the odd file elsewhere.");
    }
  }

  private static int[] colours(FileImage image) {
    int[] colours = new int[256];
    if (image.metadata.indexed && image.metadata.palette != null) {
      image.metadata.palette.getRGBs(colours);
    }
    return colours;
  }
}
